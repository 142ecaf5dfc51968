// ParaView's .series: JSON that lists a file of any format, and its time, for each step.

import {
  asList,
  asNumber,
  asRecord,
  asText,
  checkSize,
  decodeText,
  type Mesh,
  MeshError,
  plainText,
  quote,
  type ReadContext,
  type Series,
  type Source,
  type Value,
} from "../../plugin.ts";
import { atTime } from "./fields.ts";

/** A million steps take less than this. */
const MAX_LIST_BYTES = 1 << 28;

/** Opens the list. Its steps come in its order. */
export function readFileSeries(source: Source, context: ReadContext): Series {
  const { "file-series-version": _, files, ...others } = asRecord(parse(plainText(source)));
  const unread = new Set(Object.keys(others));
  const steps = asList(files).map((entry, index) => {
    const { name, time, ...others } = asRecord(entry), file = asText(name);
    if (!file) throw new MeshError(`entry ${index} of "files" needs a "name"`);
    if (time !== undefined && !Number.isFinite(time)) throw new MeshError(`the "time" of ${quote(file)} is no number`);
    for (const key of Object.keys(others)) unread.add(key);
    return { file, time: asNumber(time) };
  });
  if (steps.length === 0) throw new MeshError('a .series file needs a list of "files"');
  for (const key of unread) context.lose(`the key ${quote(key)} is not read`);
  return {
    length: steps.length,
    async step(index): Promise<Mesh> {
      const { file, time } = steps[index], mesh = await context.read(file);
      return time === undefined ? mesh : atTime(mesh, time);
    },
  };
}

function parse(text: Source): Value {
  checkSize(text.size, "the list of files", { maxBytes: MAX_LIST_BYTES });
  // Solvers that add a line for each step leave a comma after the last.
  const json = decodeText(text.read(0, text.size)).replace(/(?<=\}\s{0,99}),(?=\s*\][\s}]*$)/, "");
  try {
    return JSON.parse(json);
  } catch (cause) {
    throw new MeshError(`the file is not JSON: ${quote((cause as Error).message)}`, {}, { cause });
  }
}
