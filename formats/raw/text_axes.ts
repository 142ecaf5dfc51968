// Which columns of a table are the coordinates.

import { type FormatContext, MeshError, quote } from "../../plugin.ts";
import { isNumber } from "./text_cells.ts";

/** What the first rows show of a column. */
export interface SampledColumn {
  /** Its heading, if the table has a header. */
  name?: string;
  /** Its cells that are not empty. */
  cells: string[];
}

const BEFORE = "(pos|position|coord|coordinate|point|node|vertex|loc|location|centroid|center|centre|grid|global)s?";
const AFTER = "(coord|coordinate|pos|position|loc|location)s?|[mck]?m|ft";

/** The headings of x, y and z as {@linkcode plainHeading} gives them, the surest first. */
const SPELLINGS: readonly RegExp[][] = [
  ["x", "y", "z"],
  ["x", "y", "z"].map((axis) => `(${BEFORE})?${axis}(${AFTER})?`), // Fluent, Ansys, STAR-CCM+
  [0, 1, 2].map((k) => `(points|coordinates)${k}`), // ParaView
  [1, 2, 3].map((k) => `(coord)?coord?${k}`), // Abaqus
  ["east(ing)?", "north(ing)?", "elev(ation)?|height|alt(itude)?|level|rl|[zh]"],
  ["lon(g|gitude)?", "lat(itude)?", "elev(ation)?|height|alt(itude)?|[zh]"],
].map((axes) => axes.map((axis) => new RegExp(`^(${axis})$`)));

/** Surveyors' initials, which other tables use for other things. They count only if all three are there. */
const INITIALS = [/^e$/, /^n$/, /^([zh]|rl|elev(ation)?)$/];

const NO_AXIS =
  /^((node|point|vertex|cell|element|row|pt)?(id|index|number|no|nr|num|label)|node|point|pt|unnamed0|t|time(step|stamp)?|step|frame|iter(ation)?)$/;

/** A heading in lower case, without its unit or punctuation: `X Location (m)` is `xlocation`. */
function plainHeading(name = ""): string {
  return name.toLowerCase().replace(/([[(](?![xyz][\])])|@).*/s, "").replace(/[^\p{L}\d]/gu, "");
}

/** Whether a cell is a heading of x, which marks its row as the header. */
export function namesX(cell: string): boolean {
  return /^x\b/i.test(cell) || SPELLINGS.some(([x]) => x.test(plainHeading(cell)));
}

/** How many axes a header starts with: `x y z`, `x y`, or the `r z` of an axisymmetric model. */
export function countLeadingAxes(names: readonly (string | undefined)[]): number {
  return /^(x y( z)?|r z)( |$)/.exec(names.map(plainHeading).join(" "))?.[1].split(" ").length ?? 0;
}

/** Whether cells are whole numbers of which no two are the same, as the numbers of nodes are. */
export function looksLikeIds(cells: readonly string[]): boolean {
  return cells.every((cell) => /^\d+$/.test(cell)) && new Set(cells).size === cells.length;
}

/** The places of the two or three columns of coordinates: those asked for, those so named, or else a guess. */
export function findAxes(columns: readonly SampledColumn[], context: FormatContext): number[] {
  const { columns: asked } = context.options;
  return asked === undefined ? namedAxes(columns) ?? guessAxes(columns, context) : askedAxes(columns, String(asked));
}

function askedAxes(columns: readonly SampledColumn[], asked: string): number[] {
  const axes = asked.split(",").map((word) => word.trim()).map((word) => {
    if (/^\d+$/.test(word) && columns[Number(word) - 1]) return Number(word) - 1;
    const exact = columns.findIndex(({ name }) => name === word);
    const place = exact >= 0 ? exact : columns.findIndex(({ name }) => name?.toLowerCase() === word.toLowerCase());
    if (place >= 0) return place;
    throw new MeshError(`there is no column ${quote(word)}; give a heading, or a number from 1 to ${columns.length}`);
  });
  if (new Set(axes).size === axes.length && [2, 3].includes(axes.length)) return axes;
  throw new MeshError("--columns takes two or three different columns, such as 2,3,4 or east,north,height");
}

function namedAxes(columns: readonly SampledColumn[]): number[] | undefined {
  const headings = columns.map(({ name }) => plainHeading(name));
  const placeOf = (pattern: RegExp): number => headings.findIndex((heading) => pattern.test(heading));
  const found = SPELLINGS.map((axes) => axes.map(placeOf)).filter(([x, y]) => x >= 0 && y >= 0);
  const whole = [...found, INITIALS.map(placeOf)].find((axes) => !axes.includes(-1));
  if (whole) return whole;
  if (found.length === 0) return countLeadingAxes(headings) > 0 ? [0, 1] : undefined;
  return [found[0][0], found[0][1], placeOf(/^elev(ation)?$/)].filter((place) => place >= 0);
}

function guessAxes(columns: readonly SampledColumn[], context: FormatContext): number[] {
  const numeric = columns.filter(({ name, cells }) =>
    (cells.length === 0 || cells.some(isNumber)) && name !== "" && !NO_AXIS.test(plainHeading(name))
  );
  if (numeric.length < 2) throw new MeshError("expected two or three columns of coordinates; name them with --columns");
  const [{ cells: first }, ...others] = numeric;
  const hasFractions = others.slice(0, 3).some(({ cells }) => cells.some((cell) => /[.,]/.test(cell)));
  const isPts = /\.pts$/i.test(context.name ?? "");
  const mayCount = !isPts && first.length > 1 && looksLikeIds(first) && hasFractions;
  const chosen = (mayCount && others.length >= 3 ? others : numeric).slice(0, 3);
  const axes = chosen.map((column) => columns.indexOf(column));
  // Without a header, x, y and z normally come first, and in a .pts always. Elsewhere, even steps may be ids or times.
  const isSuspect = others.length >= (mayCount ? 2 : 3) && risesEvenly(first) && !isPts;
  const isUsual = columns[0].name === undefined && chosen[0] === numeric[0] && !isSuspect;
  if (!isUsual) {
    const names = chosen.map(({ name }, k) => name === undefined ? axes[k] + 1 : quote(name)).join(", ");
    context.warn(`the coordinates are guessed to be the columns ${names}; --columns chooses them`);
  }
  return axes;
}

function risesEvenly(cells: readonly string[]): boolean {
  const values = cells.map((cell) => Number(cell.replace(",", "."))), step = values[1] - values[0];
  return values.length > 2 && values.every((value, row) => Math.abs(value - values[0] - row * step) < step / 100);
}
