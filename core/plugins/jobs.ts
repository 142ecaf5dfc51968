// One call of a codec, as plain data that can be sent to a worker.

import { newArray, type NumberArray } from "../arrays/arrays.ts";
import type { Codec, Context, EncodeContext, Encoding, Part } from "./codec.ts";

/** An array to encode. */
export interface EncodeJob {
  /** The array. */
  values: NumberArray;
  /** What it is. */
  part: Part;
  /** What the codec may use. */
  context: EncodeContext;
}

/** An array to decode. */
export interface DecodeJob {
  /** Its stored form. */
  encoding: Pick<Encoding, "data" | "order">;
  /** What it is. */
  part: Part;
  /** What the codec may use. */
  context: Context;
}

/** The half of a codec that reading needs. */
export type Decoder = Pick<Codec, "name" | "decode">;

/** Runs jobs, here or elsewhere. The results do not depend on where. */
export interface Runner {
  /** Encodes an array. */
  encode(codec: Codec, job: EncodeJob): Promise<Encoding | undefined>;
  /** Decodes an array. */
  decode(codec: Decoder, job: DecodeJob): Promise<NumberArray>;
}

/** Decodes an array, here and now. */
export function decodeJob(codec: Decoder, { encoding, part, context }: DecodeJob): NumberArray {
  const values = newArray(part.type, part.length);
  codec.decode(encoding, values, part, context);
  return values;
}

/** Runs jobs on this thread, one at a time. With a signal, it lets the event loop turn now and then to hear it. */
export function localRunner(signal?: AbortSignal): Runner {
  let queue: Promise<unknown> = Promise.resolve(), rested = Date.now();
  const run = <T>(job: () => T): Promise<T> => {
    const result = queue.then(async () => {
      if (signal && Date.now() - rested > 50) {
        await new Promise((resolve) => setTimeout(resolve));
        rested = Date.now();
      }
      signal?.throwIfAborted();
      return job();
    });
    queue = result.catch(() => {});
    return result;
  };
  return {
    encode: (codec, { values, part, context }) => run(() => codec.encode(values, part, context)),
    decode: (codec, job) => run(() => decodeJob(codec, job)),
  };
}
