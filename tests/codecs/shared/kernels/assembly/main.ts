// The shared assembly behind functions that a test can call.

import { BitReader } from "../../../../../codecs/shared/kernels/assembly/bits";
import { BitWriter } from "../../../../../codecs/shared/kernels/assembly/encoder/bits";
import { writeSymbols } from "../../../../../codecs/shared/kernels/assembly/encoder/symbols";
import { SymbolReader } from "../../../../../codecs/shared/kernels/assembly/symbols";
import { baseOf, extraBitsOfToken, tokenOf } from "../../../../../codecs/shared/kernels/assembly/tokens";

const CONSTANT = memory.data<u32>([7]);

export function encode(symbols: usize, count: u32, contexts: u32, target: usize): usize {
  const writer = BitWriter.open(2 * count + 700 * contexts + 16);
  writeSymbols(writer, symbols, count, contexts);
  memory.copy(target, writer.start, writer.length);
  return writer.length;
}

/** With several contexts, that of a symbol is the one before it, modulo their number. */
export function decode(data: usize, length: usize, count: u32, contexts: u32, target: usize): void {
  const reader = BitReader.open(data, length), symbols = SymbolReader.open(reader, contexts);
  if (contexts == 1) symbols.fill(target, count);
  else for (let i: u32 = 0, last: u32 = 0; i < count; i++) store<u8>(target + i, last = symbols.next(last % contexts));
  symbols.finish();
  reader.finish();
}

/** Takes a number through a token, its extra bits and an Exp-Golomb number. */
export function roundTrip(value: u32): u32 {
  const writer = BitWriter.open(32), token = tokenOf(value);
  writer.bits(value - baseOf(token), extraBitsOfToken(token));
  writer.number(value);
  const reader = BitReader.open(writer.start, writer.length);
  return baseOf(token) + reader.bits(extraBitsOfToken(token)) == value && token < 128 ? reader.number() : ~value;
}

export function spoilConstant(): u32 {
  store<u32>(CONSTANT, load<u32>(CONSTANT) + 1);
  return load<u32>(CONSTANT);
}
