// Opens an archive, and gives out its members.

import { salvageRecords } from "../container/record_salvage.ts";
import { openRecords } from "../container/records.ts";
import { concat } from "../core/arrays/arrays.ts";
import type { FileInfo } from "../core/bytes/file_entry.ts";
import type { Source } from "../core/bytes/source.ts";
import { collect, toStream } from "../core/bytes/streams.ts";
import { inFile, plural } from "../core/errors.ts";
import { checkSize } from "../core/limits.ts";
import { type CommonOptions, formatContext } from "../core/plugins/options.ts";
import { Contents } from "./contents.ts";
import { Crew, type Crewed } from "./crew.ts";
import type { Unzstd } from "./general.ts";
import { type Listed, type Method, type Piece, toHex } from "./listing.ts";
import { decodeSettings, Replayer } from "./replayer.ts";

/** How to open an archive. */
export interface UnpackOptions extends CommonOptions {
  /** Opens a damaged or cut archive too. Its `faults` then say what is wrong, and a member that is lost fails to read. */
  salvage?: boolean;
}

/** A file, a folder or a link in an archive. */
export interface Member extends FileInfo {
  /** The bytes of a file. */
  size: number;
  /** About how many bytes it takes in the archive, beside what it shares with earlier members. */
  stored: number;
  /** How a file is stored: as a `mesh`, with its `numbers` as arrays, or as `bytes` for the general compressor. */
  method?: Method;
  /** Its place among the files of its run, if it has one. It may be predicted from those before it. */
  step?: number;
  /** The size and SHA-256 of the file, or of each window of a large one. */
  windows: { size: number; sha256: string }[];
  /** Decodes a file. No byte is given out before its window is checked against its SHA-256. */
  stream(): ReadableStream<Uint8Array>;
  /** Decodes a file into memory. */
  bytes(): Promise<Uint8Array>;
}

/** An open archive. */
export interface Archive {
  /** In the order in which they are stored, which is the quickest to read them in. */
  members: Member[];
  /** With `salvage`: what is wrong with the file, in a sentence for each place. */
  faults: string[];
}

/** In milliseconds. */
const LINGER = 50;

/** `afterRead` is called whenever no member is being read any more. */
export async function openArchive(
  source: Source,
  options: Crewed<UnpackOptions>,
  afterRead?: () => void,
  unzstd?: Unzstd,
): Promise<Archive> {
  const settings = decodeSettings(options), salvaged = options.salvage ? salvageRecords(source, true) : undefined;
  let contents: Contents;
  try {
    contents = await Contents.open(
      salvaged ?? openRecords(source, formatContext(options).warn),
      settings,
      !!salvaged,
      unzstd,
    );
  } catch (error) {
    throw inFile(error, options.name);
  }
  const listed = [...contents.members.values()], total = listed.reduce((sum, member) => sum + sizeOf(member), 0);
  const replayer = new Replayer(settings), crew = new Crew(options, salvaged ? 0 : options.workers ?? 0);
  let done = 0, reading = 0, isShared = false, timer: ReturnType<typeof setTimeout> | undefined;

  /** Threads are of use once several members are read at a time. */
  async function bytesOf(piece: Piece): Promise<Uint8Array> {
    const replay = contents.replayOf(piece), { arrays } = piece;
    if (arrays && (isShared ||= reading > 1) && crew.takes(piece.size)) {
      try {
        const bytes = await crew.replay(
          replay,
          contents.stepsFor(arrays.run, arrays.step, arrays.step + arrays.count - 1),
        );
        if (bytes) return bytes;
      } catch {
        // A step that cannot be read may be one that this piece can do without.
      }
    }
    return await replayer.bytesOf(replay, arrays && contents.framesOf(arrays.run));
  }

  /** The threads wait a moment for the next read. */
  function rest(): void {
    afterRead?.();
    if (isShared) timer = setTimeout(() => crew.rest(), LINGER);
  }

  async function* chunksOf({ name, pieces }: Listed): AsyncGenerator<Uint8Array> {
    reading++;
    clearTimeout(timer);
    try {
      // Reads that start together are all counted before the first goes on.
      await undefined;
      for (const piece of pieces) {
        options.signal?.throwIfAborted();
        checkSize(piece.size, "the file", settings);
        const bytes = await bytesOf(piece);
        options.onProgress?.({ stage: "decode", done: Math.min(total, done += piece.size), total });
        yield bytes;
      }
    } catch (error) {
      throw inFile(error, options.name ? `${options.name}: ${name}` : name);
    } finally {
      if (--reading === 0) rest();
    }
  }

  const members = listed.map((member): Member => {
    const { pieces, ...info } = member, [first] = pieces, size = sizeOf(member);
    return {
      ...info,
      size,
      stored: pieces.reduce((sum, { stored }) => sum + stored, 0),
      method: (pieces.find(({ method }) => method !== "bytes") ?? first)?.method,
      step: first?.arrays && contents.runs.get(first.arrays.run)!.size > 1 ? first.arrays.step : undefined,
      windows: pieces.map(({ size, hash }) => ({ size, sha256: toHex(hash) })),
      stream: () => toStream(chunksOf(member)),
      async bytes(): Promise<Uint8Array> {
        checkSize(size, "the file", settings);
        const chunks = await collect(chunksOf(member));
        return chunks.length === 1 ? chunks[0] : concat("uint8", chunks);
      },
    };
  });
  const { lostListings } = contents, faults = [...salvaged?.faults ?? []];
  if (lostListings > 0) {
    faults.push(`${plural(lostListings, "list")} of members cannot be read, so their names are lost`);
  }
  return { members, faults };
}

function sizeOf({ pieces }: Listed): number {
  return pieces.reduce((sum, { size }) => sum + size, 0);
}
