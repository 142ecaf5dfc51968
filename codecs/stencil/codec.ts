// `stencil`: each value is predicted from the rows about it and from other arrays, with weights that are stored.

import type { NumberArray } from "../../core/arrays/arrays.ts";
import { ByteWriter } from "../../core/bytes/bytes.ts";
import { hasOnlyVertices } from "../../core/mesh/cells.ts";
import type { Codec, EncodeContext, Encoding, Level, Part } from "../../core/plugins/codec.ts";
import { chooseScales, writeScales } from "../shared/numbers/encoder/choose_scales.ts";
import { comesInRuns } from "../shared/numbers/encoder/runs.ts";
import { decodeStencil, hasMeshRows } from "./decoder/decode.ts";
import { FIELDS, type Guide, NO_SOURCE, POINTS, PREVIOUS, Workspace } from "./decoder/guides.ts";
import { INVERSE_DISTANCE, MEAN } from "./decoder/mesh.ts";
import { GuideFinder } from "./encoder/find_guides.ts";
import { kernel } from "./encoder/wasm.ts";

/** A shorter array does not win back its tables. A larger mesh takes too much memory, at about 400 bytes a row. */
const MIN_ROWS = 64, MAX_ROWS = 1 << 21, MAX_CORNERS = 1 << 24;
/** An array whose rows come in runs this long is left to `delta-ans`, which passes over a run at once. */
const LONGEST_RUN = 64;
/** How many rows the weights are fitted to, and how often. */
const EFFORTS: Record<Level, [rows: number, rounds: number]> = { fast: [512, 1], default: [1536, 2], max: [16384, 4] };

/** The codec for coordinates and fields at the levels `default` and `max`. */
export const stencil: Codec = {
  name: "stencil",
  description: "numbers predicted from neighbours, earlier steps and other fields, with stored weights",
  levels: ["default", "max"],
  accepts: (part, { cells, pointCount }) =>
    (part.kind === "points" || part.kind === "field") && hasMeshRows(part) &&
    part.length >= MIN_ROWS * part.components && Math.max(pointCount, part.length / part.components) <= MAX_ROWS &&
    (!cells || cells.types.length <= MAX_ROWS && cells.indices.length + (cells.faces?.length ?? 0) <= MAX_CORNERS),
  encode,
  decode: decodeStencil,
};

function encode(values: NumberArray, part: Part, offered: EncodeContext): Encoding | undefined {
  if (comesInRuns(values, part.components, LONGEST_RUN)) return undefined;
  const { level } = offered, cells = offered.cells && !hasOnlyVertices(offered.cells) ? offered.cells : undefined;
  const finder = new GuideFinder(values, part, { ...offered, cells });
  const plans = Array.from({ length: part.components }, (_, column) => finder.find(column));
  const sources = [...new Set(plans.flat().map(({ source }) => source))];
  const fields = sources.filter((source) => source >= FIELDS).map((source) => source - FIELDS);
  for (const guide of plans.flat()) {
    if (guide.source >= FIELDS) guide.source = FIELDS + fields.indexOf(guide.source - FIELDS);
  }
  const points = cells || sources.includes(POINTS) ? offered.points : undefined;
  const context = { ...offered, cells, points, fields: fields.map((number) => offered.fields![number]) };

  const scales = chooseScales(values, part, level, Number.MAX_SAFE_INTEGER), writer = new ByteWriter();
  writeScales(writer, part, scales);
  kernel.run((machine) => {
    const workspace = new Workspace(machine, machine.put(values), scales, values, part, context);
    const { columns } = workspace;
    let toPoints = 0;
    plans.forEach(([first, second], column) => {
      // Solvers weigh the cells about a point by their distance, and filters take the plain mean.
      if (first?.transfer && points && part.location === "point") {
        const matched = (transfer: number): number =>
          machine.call.shareMatched(columns, column, workspace.load(column, { ...first, transfer })[0]);
        const share = toPoints ? 0 : matched(MEAN);
        first.transfer = toPoints ||= share > 0.9 && share >= matched(INVERSE_DISTANCE) ? MEAN : INVERSE_DISTANCE;
      }
      writeGuide(writer, first);
      writeGuide(writer, second);
      const bits = machine.call.encodeColumn(
        columns,
        column,
        ...workspace.load(column, first, second),
        ...EFFORTS[level],
      );
      writer.block(machine.bytes(bits, machine.call.encodedLength()));
    });
  }, "there is not enough memory to encode an array");
  const previous = sources.includes(PREVIOUS + 1) ? 2 : Number(sources.includes(PREVIOUS));
  return { data: writer.finish(), uses: { cells: !!cells, points: !!points, previous, fields } };
}

function writeGuide(writer: ByteWriter, guide: Guide | undefined): void {
  writer.varint(guide?.source ?? NO_SOURCE);
  if (guide) writer.varint(3 * guide.column + guide.transfer);
}
