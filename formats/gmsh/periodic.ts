// `$Periodic` pairs the nodes of entities that are copies of each other. Each version lays it out in its own way.

import { asList, asNumber, type Scanner, type Value } from "../../plugin.ts";
import { type Binary, openInput } from "../shared/input.ts";
import type { Output } from "./output.ts";
import type { Version } from "./syntax.ts";

/** An entity that copies another of its dimension. */
export interface Link {
  dimension: number;
  tag: number;
  source: number;
  /** The 4 x 4 matrix from the source to the copy, or nothing. */
  affine: Float64Array;
  /** The id of each node of the copy, then that of its source. */
  pairs: number[];
}

/** Reads the section, as an attachment holds it. Before version 4 it is text in a binary file too. */
export function readLinks(scanner: Scanner, version: number, encoding: Binary | undefined): Value {
  const binary = version < 4 ? undefined : encoding, input = openInput(scanner, binary);
  const number = version < 4.1 ? () => input.int() : () => input.size();
  const reals = (count: number): Float64Array => {
    input.need(count, 1, "numbers");
    const values = new Float64Array(count);
    input.reals(values, 0, count);
    return values;
  };
  const count = number();
  input.need(count, 4, "periodic links");
  const links = Array.from({ length: count }, (): Value => {
    const [dimension, tag, source] = [input.int(), input.int(), input.int()];
    if (dimension < 0 || dimension > 3) throw input.error(`a periodic link has the dimension ${dimension}`);
    let affine = reals(version >= 4.1 ? input.size() : !binary && scanner.acceptKeyword("affine") ? 16 : 0);
    let nodes = input.long();
    // In binary version 4.0, a count below 0 says that a matrix comes first.
    if (nodes < 0 && binary && version === 4) [affine, nodes] = [reals(16), input.size()];
    input.need(nodes, 2, "periodic nodes");
    return [dimension, tag, source, [...affine], Array.from({ length: 2 * nodes }, number)];
  });
  input.finish();
  return links;
}

/** Undoes what {@linkcode readLinks} gives, and skips whatever is no link. */
export function linksFromValue(value: Value | undefined): Link[] {
  return asList(value).map(asList).flatMap((row) => {
    const numbers = (list: Value | undefined): number[] => asList(list).map((x) => asNumber(x) ?? 0);
    const [dimension, tag, source] = numbers(row).map((x) => x | 0), affine = Float64Array.from(numbers(row[3]));
    return row.length === 5 && dimension >>> 0 <= 3 ? { dimension, tag, source, affine, pairs: numbers(row[4]) } : [];
  });
}

/** Writes the section. For version 2.2, `out` must be text. */
export function writeLinks(out: Output, links: readonly Link[], version: Version): Uint8Array {
  out.line("$Periodic").size(links.length).row();
  for (const { dimension, tag, source, affine, pairs } of links) {
    out.int(dimension).int(tag).int(source).row();
    if (version === "4.1") out.size(affine.length).reals(affine).row();
    else if (affine.length === 16) out.text("Affine ").reals(affine).row();
    out.size(pairs.length >> 1).row();
    for (let at = 0; at + 1 < pairs.length; at += 2) out.size(pairs[at]).size(pairs[at + 1]).row();
  }
  return out.end("Periodic");
}
