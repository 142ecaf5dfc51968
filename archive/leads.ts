// Finds the small file that may describe a large one: an .xdmf beside its .h5, or a .gltf beside its .bin.

import type { FileEntry } from "../core/bytes/file_entry.ts";
import type { NamedBytes } from "./analysis.ts";
import { sizeOf } from "./windows.ts";

const MAX_LEADS = 3;
const MAX_LEAD_SIZE = 4 << 20;

/** Gives the smallest files that differ from an entry only in their extension, and are much smaller. */
export function leadFinder(entries: readonly FileEntry[]): (entry: FileEntry) => NamedBytes[] {
  const stemOf = ({ name }: FileEntry): string => String(name).replace(/\.[a-z]\w*$/i, ""),
    byStem = new Map<string, FileEntry[]>();
  for (const entry of entries.toSorted((a, b) => sizeOf(a.content) - sizeOf(b.content))) {
    const alike = byStem.get(stemOf(entry)) ?? [];
    if (sizeOf(entry.content) > 0 && alike.length < MAX_LEADS) byStem.set(stemOf(entry), [...alike, entry]);
  }
  return (entry) => {
    const most = Math.min(MAX_LEAD_SIZE, sizeOf(entry.content) / 2);
    return (byStem.get(stemOf(entry)) ?? []).flatMap(({ name, content }) => {
      if (sizeOf(content) > most || !content || content instanceof ReadableStream) return [];
      return { name, bytes: content instanceof Uint8Array ? content : content.read(0, content.size) };
    });
  };
}
