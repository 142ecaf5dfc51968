import { malformed } from "./language.ts";
import { MAX_PRINTED } from "./print.ts";

/** The bytes that a recipe makes, whose number is known beforehand. */
export class Output {
  /** It has room for one more number after the end, so that printing need not check each character. */
  readonly bytes: Uint8Array;
  readonly size: number;
  at = 0;

  constructor(size: number) {
    this.bytes = new Uint8Array(size + MAX_PRINTED);
    this.size = size;
  }

  /** Throws unless there is room for `count` more bytes. */
  expect(count: number): void {
    if (this.at + count > this.size) throw malformed("makes more bytes than it states");
  }

  add(bytes: Uint8Array): void {
    this.expect(bytes.length);
    this.bytes.set(bytes, this.at);
    this.at += bytes.length;
  }

  finish(): Uint8Array {
    if (this.at < this.size) throw malformed("makes fewer bytes than it states");
    return this.bytes.subarray(0, this.size);
  }
}
