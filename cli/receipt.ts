// What a container of `convert --out-dir` was made from. A later run can then skip it without converting anything.

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { salvageRecords } from "../container/record_salvage.ts";
import { decodeValue, encodeValue } from "../container/value_coding.ts";
import { RECEIPT } from "../container/version2.ts";
import { concat, sameBits } from "../core/arrays/arrays.ts";
import { bytesSource, chunksOf, type Source } from "../core/bytes/source.ts";
import { MeshError } from "../core/errors.ts";
import { type InputFile, openInput } from "../files/input.ts";
import type { Args } from "./args.ts";
import { pluginFiles } from "./load_plugins.ts";

const HASH_SIZE = 32;
/** The flags that have no say in the bytes of an output. */
const IDLE_FLAGS = ["out-dir", "to", "jobs", "workers", "force", "quiet", "max-size"];

/** The receipt for an input, and the files that it refers to by these names. One that is missing counts as such. */
export function makeReceipt(
  args: Args,
  { source, options }: InputFile,
  references: readonly string[],
): Uint8Array {
  const { flags } = args, plugins = [...pluginFiles(args).keys()].map((path) => bytesSource(readFileSync(path)));
  const hash = createHash("sha256"), names = Object.keys(flags).filter((name) => !IDLE_FLAGS.includes(name)).sort();
  const neighbour = (reference: string): Source | undefined => {
    try {
      if (reference.endsWith("/")) return bytesSource(encodeValue(options.list(reference)));
      return options.open(reference) as Source;
    } catch (error) {
      if (!(error instanceof MeshError)) throw error;
    }
  };
  const files = [source, ...plugins, ...references.map(neighbour)], sizes = files.map((file) => file?.size);
  hash.update(JSON.stringify([names.map((name) => [name, flags[name]]), basename(options.name), sizes]));
  for (const file of files) for (const chunk of file ? chunksOf(file) : []) hash.update(chunk);
  return concat("uint8", [new Uint8Array(hash.digest()), encodeValue([...references])]);
}

/** The receipt of a container in which every byte is sound, and to which nothing was appended. */
export async function readReceipt(path: string): Promise<Uint8Array | undefined> {
  const records = salvageRecords((await openInput(path)).source), last = records && [...records.list()].at(-1);
  return last?.kind === RECEIPT && records!.faults.length === 0 ? records!.read(last.address, RECEIPT) : undefined;
}

/** Whether a conversion of `input` with these flags would get this receipt. */
export function isReceiptFor(receipt: Uint8Array, args: Args, input: InputFile): boolean {
  const references = decodeValue(receipt.subarray(HASH_SIZE));
  return Array.isArray(references) && sameBits(receipt, makeReceipt(args, input, references.map(String)));
}
