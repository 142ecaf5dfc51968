// The streams of the paper, each with a range coder of its own.

import type { ByteReader, ByteWriter } from "../../../core/bytes/bytes.ts";
import { RangeCoder } from "../../shared/entropy/range_coder.ts";

/** The bits of the first byte. */
export const Mode = {
  /** The decoder has the coordinates. */
  geometry: 1,
  /** The points are numbered in the order that the walk reaches them or, with `geometry`, in that of the tree. */
  renumbered: 2,
} as const;

export class Streams {
  /** The seven symbols, and orientations. */
  readonly control: RangeCoder;
  /** Places in short lists of nearby points. */
  readonly local: RangeCoder;
  /** Points by their number. */
  readonly global: RangeCoder;

  /** Decoders of what `reader` holds, or without it encoders. */
  constructor(reader?: ByteReader) {
    this.control = new RangeCoder(reader?.block());
    this.local = new RangeCoder(reader?.block());
    this.global = new RangeCoder(reader?.bytes());
  }

  finish(writer: ByteWriter): void {
    writer.block(this.control.finish());
    writer.block(this.local.finish());
    writer.bytes(this.global.finish());
  }
}
