import {
  asRecord,
  bytesSource,
  type Chunks,
  decodeText,
  type Mesh,
  plainText,
  type ReadContext,
  type Source,
  weld,
  type WriteContext,
} from "../../plugin.ts";
import { readAscii, writeAscii } from "./ascii.ts";
import { readBinary, writeBinary } from "./binary.ts";
import { hasBinarySize, isText } from "./detect.ts";
import { toFacets } from "./facets.ts";

/** Reads either form, and welds it. */
export function readStl(source: Source, context: ReadContext): Mesh {
  const bytes = source.read(0, 512), text = decodeText(plainText(bytesSource(bytes)).read(0, 512));
  const head = { bytes, text, size: source.size };
  return weld(!hasBinarySize(head) && isText(head) ? readAscii(source) : readBinary(source, context));
}

/** Writes binary, unless text is asked for or was read. */
export function writeStl(mesh: Mesh, context: WriteContext): Chunks {
  // Text holds more digits than binary does, and several solids, so it comes back as text.
  const isAscii = context.ascii || asRecord(mesh.extras.stl).ascii === true;
  return (isAscii ? writeAscii : writeBinary)(toFacets(mesh, context), context);
}
