import {
  checkSize,
  type Field,
  joinCells,
  mapFacePoints,
  type Mesh,
  MeshError,
  type MeshSet,
  quote,
  type ReadContext,
  sequence,
  type Series,
  type Source,
  topDimension,
} from "../../plugin.ts";
import { Tokens } from "./tokens.ts";
import { type Zone, ZoneReader } from "./zones.ts";

/** `X`, `x [m]`, `X/C`, `CoordinateX`, `x-coordinate`; but not `X Velocity`. */
const AXES = ["x", "y", "z"].map((axis) =>
  new RegExp(`^(coord(inate)?s?[-_ ]?)?${axis}([-_ ]?coord(inate)?)?\\s*([[(,/].*)?$`, "i")
);

interface File {
  title?: string;
  names: string[];
  zones: Zone[];
}

/** Reads a Tecplot text file. The zones of one time make a step, together with those that have no time. */
export function readTecplot(source: Source, context: ReadContext): Series {
  const file = readRecords(new Tokens(source), context), axes = axesOf(file, context);
  const times = [...new Set(file.zones.flatMap(({ time }) => time ?? []))].sort((a, b) => a - b);
  const step = (time: number | undefined): Mesh => {
    const zones = file.zones.filter((zone) => (zone.time ?? time) === time);
    return { ...joinZones({ ...file, zones }, axes, context), ...time !== undefined && { time } };
  };
  return { length: times.length || 1, step: (index) => Promise.resolve(times[index]).then(step) };
}

function readRecords(tokens: Tokens, context: ReadContext): File {
  const { scanner } = tokens, reader = new ZoneReader(tokens, context), file: File = { names: [], zones: reader.zones };
  const readZone = (): void => {
    const { variables } = reader.read(file.names.length);
    if (file.names.length === 0) file.names = variables.map((_, i) => `V${i + 1}`);
  };
  while (!tokens.atEnd()) {
    // A table needs no ZONE before it.
    if (file.zones.length === 0 && tokens.atNumber()) readZone();
    if (!tokens.atRecord()) {
      throw scanner.expected("a record such as ZONE; if this is data, the zone's size is too small");
    }
    const record = scanner.keyword();
    tokens.acceptEquals();
    if (record === "zone") readZone();
    else if (record === "title") file.title = readTitle(tokens);
    else if (record === "filetype") {
      if (/^solution$/i.test(tokens.text())) throw scanner.error("the file has a solution without its grid");
    } else if (record === "variables") {
      const names: string[] = [];
      while (!tokens.atRecord() && !tokens.atNumber()) names.push(tokens.text().trim());
      if (file.zones.length > 0 && String(names) !== String(file.names)) {
        throw scanner.error("the variables differ from those of the zones before");
      }
      file.names = names;
    } else if (record !== "") {
      context.lose(`the ${record.toUpperCase()} records are left out`);
      while (!tokens.atRecord()) if (!tokens.acceptEquals()) tokens.text();
    }
  }
  if (file.zones.length === 0) throw scanner.error("the file has no zone");
  return file;
}

/** A title without quotes may have several words. */
function readTitle(tokens: Tokens): string {
  const { scanner } = tokens;
  return !scanner.atLineEnd() && scanner.peek() === 34 ? tokens.text().trim() : scanner.restOfLine().trim();
}

/** The variables that are x, y and z, or -1. Those with such names, else the first, as Tecplot takes them. */
function axesOf({ names, zones }: File, context: ReadContext): number[] {
  const named = AXES.map((axis) => names.findIndex((name) => axis.test(name)));
  const needed = zones.reduce((most, zone) => Math.max(most, topDimension(zone)), 1);
  if (named.filter((i) => i >= 0).length >= needed) return named;
  const first = names.slice(0, Math.max(2, needed));
  context.warn(`the coordinates are not named X, Y and Z, so they are taken from ${first.map(quote).join(", ")}`);
  return named.map((_, axis) => axis < first.length ? axis : -1);
}

function joinZones({ title, names, zones }: File, axes: readonly number[], context: ReadContext): Mesh {
  const starts = { point: [0], cell: [0] };
  for (const [i, zone] of zones.entries()) {
    starts.point.push(starts.point[i] + zone.pointCount);
    starts.cell.push(starts.cell[i] + zone.cells.types.length);
  }
  const points = new Float64Array(3 * starts.point[zones.length]), fields: Field[] = [];
  let bytes = points.byteLength;
  for (const [v, name] of names.entries()) {
    const axis = axes.indexOf(v), parts = zones.map(({ variables }) => variables[v]);
    for (const [i, part] of axis < 0 ? [] : parts.entries()) {
      if (!part) continue;
      if (part.location === "cell") {
        throw new MeshError(`the coordinate ${quote(name)} must be given at the nodes`, { line: zones[i].line });
      }
      for (let k = 0, at = 3 * starts.point[i] + axis; k < part.values.length; k++, at += 3) {
        points[at] = part.values[k];
      }
    }
    for (const location of axis < 0 ? ["point", "cell"] as const : []) {
      if (!parts.some((part) => part?.location === location)) continue;
      checkSize(bytes += 8 * starts[location][zones.length], "the variables", context);
      const values = new Float64Array(starts[location][zones.length]).fill(NaN);
      parts.forEach((part, i) => part?.location === location && values.set(part.values, starts[location][i]));
      fields.push({ name, location, components: 1, values });
    }
  }
  const cells = joinCells(zones.map(({ cells }, i) => {
    const shift = (point: number): number => point + starts.point[i];
    if (i === 0) return cells;
    return { ...cells, indices: cells.indices.map(shift), faces: cells.faces && mapFacePoints(cells.faces, shift) };
  }));
  const sets = zones.flatMap(({ title, cells }, i): MeshSet[] => {
    const members = sequence(cells.types.length).map((cell) => starts.cell[i] + cell);
    return title || zones.length > 1 ? [{ name: title || `zone_${i + 1}`, kind: "cell", members }] : [];
  });
  const grid = zones.length === 1 ? zones[0].grid : undefined;
  return { points, cells, fields, sets, attachments: [], extras: {}, ...grid && { grid }, ...title && { title } };
}
