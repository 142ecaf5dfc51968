// `hex-dfcm` as streams with fixed memory, for a solver that writes its cells as it goes.

import { concat } from "../../core/arrays/arrays.ts";
import { Deflate, guard, Inflate } from "../../core/bytes/deflate.ts";
import { MeshError } from "../../core/errors.ts";
import { iterate, toStream } from "../../core/bytes/streams.ts";
import { Dfcm, maxCellBytes } from "./decoder/dfcm.ts";
import { MAX_SIZE } from "./decoder/decode.ts";

/** The cells that are worked on at a time. */
const BATCH = 512;
/** The compressed bytes that are inflated at a time. They can grow about a thousandfold. */
const SIP = 64;

function checkCellSize(size: number): void {
  if (Number.isInteger(size) && size >= 1 && size <= MAX_SIZE) return;
  throw new MeshError(`a cell must have from 1 to ${MAX_SIZE} nodes, not ${size}`);
}

/**
 * Compresses the indices of cells of one size, in under 1 MB however many there are. A chunk may end inside a cell.
 * The bytes are those of a `hex-dfcm` section.
 *
 * ```ts
 * import { DfcmDecoderStream, DfcmEncoderStream } from "../../mod.ts";
 *
 * const cells = ReadableStream.from([Uint32Array.of(0, 1, 4, 3, 9, 10, 13, 12)]);
 * const packed = cells.pipeThrough(new DfcmEncoderStream(8));
 * for await (const indices of packed.pipeThrough(new DfcmDecoderStream(8))) console.log(indices);
 * ```
 */
export class DfcmEncoderStream extends TransformStream<Uint32Array, Uint8Array> {
  /** Makes a stream for cells of `cellSize` nodes, from 1 to 32. */
  constructor(cellSize = 8) {
    checkCellSize(cellSize);
    const predictor = new Dfcm(cellSize), batch = new Uint32Array(BATCH * cellSize);
    const bytes = new Uint8Array(BATCH * maxCellBytes(cellSize));
    let deflater: Deflate, length = 0;
    const drain = (isLast: boolean): void => {
      predictor.encode(batch, 0, length, bytes, 0);
      deflater.push(bytes.subarray(0, predictor.end), isLast);
      length = 0;
    };
    super({
      start(controller): void {
        deflater = new Deflate({ mem: 3 }, (chunk) => controller.enqueue(chunk));
      },
      transform(indices): void {
        for (let at = 0; at < indices.length;) {
          const piece = indices.subarray(at, at += batch.length - length);
          batch.set(piece, length);
          if ((length += piece.length) === batch.length) drain(false);
        }
      },
      flush(): void {
        if (length % cellSize) throw new MeshError(`the indices end inside a cell of ${cellSize} nodes`);
        drain(true);
      },
    });
  }
}

/** Undoes {@linkcode DfcmEncoderStream}. Each chunk that it gives holds whole cells. */
export class DfcmDecoderStream extends TransformStream<Uint8Array, Uint32Array> {
  /** Makes a stream for cells of `cellSize` nodes, as the encoder was told. */
  constructor(cellSize = 8) {
    checkCellSize(cellSize);
    super();
    // A transformer must give all that a chunk holds at once, and a few kilobytes can hold millions of cells.
    // So the bytes pass through as they are, and are decoded only as the cells are read.
    const bytes = this.readable as unknown as ReadableStream<Uint8Array>;
    Object.defineProperty(this, "readable", { value: toStream(batchesOf(bytes, cellSize)) });
  }
}

async function* batchesOf(stream: ReadableStream<Uint8Array>, cellSize: number): AsyncGenerator<Uint32Array> {
  const predictor = new Dfcm(cellSize);
  let held: Uint8Array = new Uint8Array(0);
  const inflater = new Inflate((chunk) => held = concat("uint8", [held, chunk]));
  // A cell is decoded only when all its bytes are sure to be there.
  function* drain(spare: number): Generator<Uint32Array> {
    let at = 0;
    while (held.length - at > spare) {
      const batch = new Uint32Array(BATCH * cellSize);
      let length = 0;
      for (; length < batch.length && held.length - at > spare; at = predictor.end) {
        predictor.decode(batch, length, length += cellSize, held, at);
      }
      yield batch.subarray(0, length);
    }
    held = held.slice(at);
  }
  for await (const bytes of iterate(stream)) {
    for (let at = 0; at < bytes.length; at += SIP) {
      guard(() => inflater.push(bytes.subarray(at, at + SIP)));
      yield* drain(maxCellBytes(cellSize));
    }
  }
  guard(() => inflater.push(new Uint8Array(0), true));
  yield* drain(0);
}
