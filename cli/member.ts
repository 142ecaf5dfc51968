// The members of an archive that a command line names.

import { posix } from "node:path";
import { bytesSource, type Source } from "../core/bytes/source.ts";
import { groupBy } from "../core/arrays/group_by.ts";
import { MeshError, quote } from "../core/errors.ts";
import { type Archive, type Member, type ReadOptions, readSeries, unpack } from "../mod.ts";

function tidy(name: string): string {
  return posix.normalize(name).replace(/\/$/, "");
}

function missing(name: string, file: string | undefined): MeshError {
  return new MeshError(`the archive has no member ${quote(name)}; meshpack info lists them`, { file });
}

/** The members at and under the names, in the archive's order. */
export function membersUnder({ members }: Archive, names: readonly string[], file?: string): Member[] {
  const wanted = new Set(names.map(tidy)), unmet = new Set(wanted);
  const chosen = members.filter(({ name }) => {
    const parts = name.split("/"), tops = [".", ...parts.map((_, i) => parts.slice(0, i + 1).join("/"))];
    for (const top of tops) unmet.delete(top);
    return tops.some((top) => wanted.has(top));
  });
  for (const name of unmet) throw missing(name, file);
  return chosen;
}

/** A member as a reader's input. The files that it refers to are taken from the archive too. */
export async function openMember(
  archive: Source,
  name: string,
  options: ReadOptions,
): Promise<{ source: Source; options: ReadOptions }> {
  const members = new Map((await unpack(archive, options)).members.map((member) => [member.name, member]));
  const find = (name: string, links = 0): Member => {
    const member = members.get(tidy(name));
    if (member?.kind === "link" && links < 16) return find(posix.join(member.name, "..", member.target!), links + 1);
    if (member?.kind !== "file") {
      throw member ? new MeshError(`the member ${quote(name)} is no file`) : missing(name, options.name);
    }
    return member;
  };
  const isFolder = members.get(tidy(name))?.kind === "folder", folder = posix.join(name, isFolder ? "." : "..");
  const byFolder = groupBy(members.values(), (member) => posix.dirname(member.name));
  const list = (path: string): string[] =>
    (byFolder.get(tidy(posix.join(folder, path))) ?? [])
      .map(({ name, kind }) => posix.basename(name) + (kind === "folder" ? "/" : ""));
  const source = bytesSource(isFolder ? new Uint8Array(0) : await find(name).bytes()),
    decoded = new Map<Member, Uint8Array>(),
    asked = new Set<Member>();
  const open = (reference: string): Uint8Array => {
    const member = find(posix.join(folder, reference.replaceAll("\\", "/")));
    if (decoded.has(member)) return decoded.get(member)!;
    asked.add(member);
    throw new MeshError(`${quote(reference)} is not decoded yet`);
  };
  // A reader cannot wait for a file, so it is run until it asks for none that is not decoded.
  const inner = { ...options, name: tidy(name) + (isFolder ? "/" : ""), open, list };
  do {
    for (const member of asked) decoded.set(member, await member.bytes());
    asked.clear();
    const series = await readSeries(source, { ...inner, strict: false, onWarning(): void {} }).catch(() => undefined);
    for (let step = 0; step < (series?.length ?? 0); step++) await series!.step(step).catch(() => {});
  } while (asked.size > 0);
  return { source, options: inner };
}
