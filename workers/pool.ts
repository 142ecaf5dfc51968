// Shares large jobs among worker threads.

import * as builtIn from "../codecs/mod.ts";
import { copyOf, type NumberArray } from "../core/arrays/arrays.ts";
import type { Codec, Encoding } from "../core/plugins/codec.ts";
import { type DecodeJob, type Decoder, type EncodeJob, localRunner, type Runner } from "../core/plugins/jobs.ts";
import { sibling, startThread, type Thread } from "./thread.ts";

type Job = EncodeJob | DecodeJob;
export interface Request {
  codec: string;
  job: Job;
}
export type Answer = { result: Encoding | NumberArray | undefined } | { error: unknown };

/** A smaller array is done before a thread has started. */
const MIN_VALUES = 1 << 18;
/** A worker gets a copy of the job, so one with a larger context stays here, within the bound on memory. */
const MAX_BYTES = 64 << 20;

/** A runner whose threads start when they are first needed, and again after `rest`. */
export class Pool implements Runner {
  readonly #local: Runner;
  readonly #signal: AbortSignal | undefined;
  /** A seat for each thread; it is empty until a job needs it. */
  readonly #seats: { thread?: Promise<Thread<Request, Answer> | undefined> }[];
  readonly #free: number[];
  readonly #waiting: ((seat: number) => void)[] = [];

  constructor(size: number, signal?: AbortSignal) {
    this.#local = localRunner(signal);
    this.#signal = signal;
    this.#seats = Array.from({ length: size }, () => ({}));
    this.#free = [...this.#seats.keys()];
  }

  encode(codec: Codec, job: EncodeJob): Promise<Encoding | undefined> {
    return this.#run(codec, job, () => this.#local.encode(codec, job));
  }

  decode(codec: Decoder, job: DecodeJob): Promise<NumberArray> {
    return this.#run(codec, job, () => this.#local.decode(codec, job));
  }

  /** Stops the threads, and gives up the jobs that wait for them. */
  readonly rest = (): void => {
    for (const seat of this.#seats) {
      seat.thread?.then((thread) => thread?.stop());
      seat.thread = undefined;
    }
    for (const wake of this.#waiting.splice(0)) wake(-1);
  };

  async #run<T>(codec: Decoder, job: Job, here: () => Promise<T>): Promise<T> {
    const isBuiltIn = Object.values<unknown>(builtIn).includes(codec);
    if (!isBuiltIn || job.part.length < MIN_VALUES || bytesIn(job) > MAX_BYTES) return here();
    const seat = this.#free.pop() ?? await new Promise<number>((wake) => this.#waiting.push(wake));
    this.#signal?.addEventListener("abort", this.rest);
    try {
      this.#signal?.throwIfAborted();
      if (seat < 0) throw new Error("the job was given up");
      // Where no thread can start, as in a bundle without the worker's module, the work is done here.
      const thread = await (this.#seats[seat].thread ??= startThread<Request, Answer>(
        sibling("codec_worker", import.meta.url),
      ).catch(() => undefined));
      if (!thread) return await here();
      this.#signal?.throwIfAborted();
      const answer = await thread.ask({ codec: codec.name, job: portable(job) });
      if ("error" in answer) throw answer.error;
      return answer.result as T;
    } catch (error) {
      this.#signal?.throwIfAborted();
      throw error;
    } finally {
      if (seat >= 0) (this.#waiting.shift() ?? ((seat) => this.#free.push(seat)))(seat);
      if (this.#free.length === this.#seats.length) this.#signal?.removeEventListener("abort", this.rest);
    }
  }
}

function bytesIn(value: unknown, seen = new Set<unknown>()): number {
  if (typeof value !== "object" || value === null || seen.has(value)) return 0;
  seen.add(value);
  if (ArrayBuffer.isView(value)) return value.byteLength;
  return Object.values(value).reduce<number>((sum, item) => sum + bytesIn(item, seen), 0);
}

/** The value with empty caches, and with each view of a larger buffer copied, lest the whole buffer be sent. */
function portable<T>(value: T): T {
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Map) return new Map() as T;
  if (Array.isArray(value)) return value.map(portable) as T;
  if (ArrayBuffer.isView(value)) {
    return value.byteLength === value.buffer.byteLength ? value : copyOf(value as unknown as NumberArray) as T;
  }
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, portable(item)])) as T;
}
