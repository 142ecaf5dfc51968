// As much of zip (PKWARE's APPNOTE) as NumPy uses. Sizes come from the central directory, since NumPy's local headers
// hold none, and all are checked before anything is inflated.

import { Zip, ZipPassThrough } from "npm:fflate@0.8.4";
import {
  checkSize,
  crc32,
  decodeText,
  inflateExact,
  type Limits,
  MeshError,
  quote,
  type Source,
  viewOf,
} from "../../plugin.ts";

const [LOCAL, CENTRAL, END, END_64, LOCATOR_64] = [0x04034b50, 0x02014b50, 0x06054b50, 0x06064b50, 0x07064b50];
const [STORED, DEFLATED] = [0, 8];
/** A size or an offset with this value is given in a Zip64 record. */
const ELSEWHERE = 0xffffffff;

/** A file in an archive. */
export interface Member {
  name: string;
  method: number;
  isEncrypted: boolean;
  crc: number;
  size: number;
  packedSize: number;
  offset: number;
}

/** Lists the members of an archive, and refuses one that would be too large. */
export function listMembers(source: Source, limits: Limits): Member[] {
  const members: Member[] = [];
  for (let { offset, count } = findDirectory(source); count > 0; count--) {
    const view = record(source, offset, 46, CENTRAL), uint16 = (at: number): number => view.getUint16(at, true);
    const extra = viewOf(source.read(offset + 46 + uint16(28), uint16(30)));
    let at = 0;
    while (at + 4 <= extra.byteLength && extra.getUint16(at, true) !== 1) at += 4 + extra.getUint16(at + 2, true);
    const [size, packedSize, start] = [24, 20, 42].map((place) => {
      const value = view.getUint32(place, true);
      return value === ELSEWHERE && (at += 8) + 4 <= extra.byteLength ? uint64(extra, at - 4) : value;
    });
    const name = decodeText(source.read(offset + 46, uint16(28))), crc = view.getUint32(16, true);
    members.push({ name, method: uint16(10), isEncrypted: (uint16(8) & 1) > 0, crc, size, packedSize, offset: start });
    offset += 46 + uint16(28) + uint16(30) + uint16(32);
  }
  checkSize(members.reduce((sum, member) => sum + member.size, 0), "the archive", limits);
  if (members.reduce((sum, member) => sum + member.packedSize, 0) > source.size) {
    throw new MeshError("the members of the archive claim more bytes than it has; they overlap, or it is damaged");
  }
  return members;
}

/** The bytes of a member. */
export function extract(source: Source, { method, isEncrypted, crc, size, packedSize, offset }: Member): Uint8Array {
  if (isEncrypted) throw new MeshError("the data is encrypted");
  if (method !== STORED && method !== DEFLATED) throw new MeshError(`zip method ${method} is not read; use deflate`);
  const local = record(source, offset, 30, LOCAL);
  const packed = source.read(offset + 30 + local.getUint16(26, true) + local.getUint16(28, true), packedSize);
  const bytes = method === STORED ? packed : inflateExact(packed, size);
  if (bytes.length !== size || crc32(bytes) !== crc) throw new MeshError("the data fails its checksum", { offset });
  return bytes;
}

/** An archive of stored members, as `np.savez` writes. It has no date, so the same mesh gives the same bytes. */
export function* writeZip(members: Iterable<{ name: string; chunks: Uint8Array[] }>): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  let size = 0, count = 0;
  const zip = new Zip((error, chunk) => {
    if (error) throw new MeshError(`the archive cannot be written: ${error.message}`);
    size += chunk.length;
    ready.push(chunk);
  });
  for (const { name, chunks } of members) {
    const file = new ZipPassThrough(name);
    file.mtime = new Date(1980, 0, 1, 12);
    zip.add(file);
    chunks.forEach((chunk, i) => file.push(chunk, i === chunks.length - 1));
    if (size >= ELSEWHERE || ++count >= 0xffff) {
      throw new MeshError(`with ${quote(name)}, the archive passes 4 GiB or 65534 arrays; write .json or .mpk instead`);
    }
    yield* ready.splice(0);
  }
  zip.end();
  yield* ready;
}

function findDirectory(source: Source): { offset: number; count: number } {
  // A comment of up to 65535 bytes may follow the last record.
  const base = Math.max(0, source.size - 22 - 0xffff), tail = viewOf(source.read(base, source.size - base));
  let at = tail.byteLength - 22;
  while (at >= 0 && tail.getUint32(at, true) !== END) at--;
  if (at < 0) throw new MeshError("the zip archive has no directory; the file is cut short, or is not a .npz");
  if (at < 20 || tail.getUint32(at - 20, true) !== LOCATOR_64) {
    return { offset: tail.getUint32(at + 16, true), count: tail.getUint16(at + 10, true) };
  }
  const end = record(source, uint64(tail, at - 12), 56, END_64);
  return { offset: uint64(end, 48), count: uint64(end, 32) };
}

function record(source: Source, offset: number, length: number, signature: number): DataView {
  const view = offset + length <= source.size ? viewOf(source.read(offset, length)) : undefined;
  if (view?.getUint32(0, true) !== signature) throw new MeshError("a record of the zip archive is damaged", { offset });
  return view;
}

function uint64(view: DataView, at: number): number {
  return Number(view.getBigUint64(at, true));
}
