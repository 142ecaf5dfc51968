import {
  asBytes,
  asList,
  asNumber,
  asRecord,
  asText,
  cellCount,
  elementAt,
  encodeText,
  formatNumber,
  isFlat,
  loseOfSets,
  loseParts,
  memberCount,
  type Mesh,
  type MeshSet,
  numberInName,
  numberSets,
  pointCount,
  quote,
  spellName,
  takeIds,
  TextWriter,
  toFloat64,
  topDimension,
  type Value,
  type WriteContext,
} from "../../plugin.ts";
import { gatherSets } from "./gather_sets.ts";
import { SECTION } from "./kinds.ts";
import { ELEMENTS, GROUP_DEFAULTS, MAX_ID, NAME_WIDTH, UNSAFE } from "./syntax.ts";

const VERSION = "2.4.6";
/** The date is fixed, so that the same mesh gives the same bytes. */
const ORIGIN = [`PROGRAM:              meshpack     VERSION:  ${VERSION}`, " 1 Jan 1970    00:00:00"];
const [ELEMENT_SIDE, NODE] = [6, 24];

/** Writes a Gambit neutral file. */
export function* writeGambit(input: Mesh, context: WriteContext): Generator<Uint8Array> {
  const points = takeIds(gatherSets(input, context), "point", MAX_ID), cells = takeIds(points.mesh, "cell", MAX_ID);
  const { mesh } = cells, writer = new GambitWriter(mesh, points.ids, cells.ids, context);
  const groups = mesh.sets.filter((set) => set.kind === "cell"),
    others = mesh.sets.filter((set) => set.kind !== "cell");
  loseParts("gambit", { fields: mesh.fields, time: mesh.time }, context);
  loseOfSets("the values", groups.filter((set) => set.values?.length), context);
  const renumbered = others.filter((set) => set.role !== "boundary" && set.code !== undefined);
  loseOfSets("the code", renumbered.filter((set) => set.code !== numberInName(set)), context);

  const sections = (isEarly: boolean): Uint8Array[] =>
    mesh.attachments.filter(({ kind, name }) => kind === SECTION && (name === "APPLICATION DATA") === isEarly)
      .flatMap(({ data }) => asBytes(data) ?? []);
  yield writer.control(groups.length, others.length);
  yield* sections(true);
  yield* writer.nodes();
  yield* writer.elements();
  for (const [i, number] of numberSets(groups, context).entries()) yield* writer.group(groups[i], number);
  for (const set of others) yield* writer.boundary(set);
  yield* sections(false);
}

/** Writes one section at a time, in Gambit's columns. */
class GambitWriter {
  readonly #mesh: Mesh;
  readonly #pointIds?: Float64Array;
  readonly #cellIds?: Float64Array;
  readonly #context: WriteContext;
  readonly #out: TextWriter;
  readonly #dimension: number;
  /** The columns of an id in a list. They widen only for a mesh that Gambit's cannot number. */
  readonly #width: number;

  constructor(
    mesh: Mesh,
    pointIds: Float64Array | undefined,
    cellIds: Float64Array | undefined,
    context: WriteContext,
  ) {
    const { gambit } = mesh.extras, mayBePlane = gambit ? asRecord(gambit).dimension === 2 : topDimension(mesh) === 2;
    this.#mesh = mesh;
    this.#pointIds = pointIds;
    this.#cellIds = cellIds;
    this.#context = context;
    this.#out = new TextWriter(context);
    this.#dimension = mayBePlane && isFlat(mesh) ? 2 : 3;
    this.#width = Math.max(pointCount(mesh), cellCount(mesh)) > MAX_ID ? 11 : 8;
  }

  control(groups: number, boundaries: number): Uint8Array {
    const mesh = this.#mesh, extras = asRecord(mesh.extras.gambit), out = this.#title("CONTROL INFO");
    out.line("** GAMBIT NEUTRAL FILE").line(spellName(mesh.title ?? "", UNSAFE));
    ORIGIN.forEach((line, i) => out.line(asText(asList(extras.origin)[i])?.replace(/[\r\n]/g, " ") || line));
    out.line("     NUMNP     NELEM     NGRPS    NBSETS     NDFCD     NDFVL");
    const [velocities = this.#dimension] = integers([extras.velocities ?? null]);
    this.#row([pointCount(mesh), cellCount(mesh), groups, boundaries, this.#dimension, velocities], 10);
    return this.#end();
  }

  *nodes(): Generator<Uint8Array> {
    const out = this.#title("NODAL COORDINATES"), points = toFloat64(this.#mesh.points, "the points", this.#context);
    for (let point = 0; 3 * point < points.length; point++) {
      out.integer(this.#pointIds?.[point] ?? point + 1, 10);
      for (let axis = 0; axis < this.#dimension; axis++) this.#real(points, 3 * point + axis);
      if (out.line().full) yield out.take();
    }
    yield this.#end();
  }

  *elements(): Generator<Uint8Array> {
    const out = this.#title("ELEMENTS/CELLS"), { types, offsets, indices } = this.#mesh.cells;
    for (let cell = 0; cell < types.length; cell++) {
      const { code, toFile } = elementAt(ELEMENTS, this.#mesh, cell);
      out.integer(this.#cellIds?.[cell] ?? cell + 1, 8).integer(code, 3).integer(toFile.length, 3).text(" ");
      for (let k = 0; k < toFile.length; k++) {
        const point = indices[offsets[cell] + toFile[k]];
        if (k > 0 && k % 7 === 0) out.text("\n               ");
        out.integer(this.#pointIds?.[point] ?? point + 1, this.#width);
      }
      if (out.line().full) yield out.take();
    }
    yield this.#end();
  }

  *group({ name, members, extras }: MeshSet, number: number): Generator<Uint8Array> {
    const own = asRecord(extras?.gambit), flags = own.flags ? integers(asList(own.flags)) : GROUP_DEFAULTS.flags;
    const material = formatNumber(asNumber(own.material) ?? GROUP_DEFAULTS.material),
      out = this.#title("ELEMENT GROUP");
    out.text("GROUP: ").integer(number, 10).text(" ELEMENTS: ").integer(members.length, 10);
    out.text(" MATERIAL: " + material.padStart(10)).text(" NFLAGS: ").integer(flags.length, 10).line();
    this.#name(name).line();
    for (let at = 0; at < flags.length; at += 10) this.#row(flags.slice(at, at + 10), 8);
    for (let i = 0; i < members.length; i++) {
      out.integer(this.#cellIds?.[members[i]] ?? members[i] + 1, this.#width);
      if ((i % 10 === 9 || i === members.length - 1) && out.line().full) yield out.take();
    }
    yield this.#end();
  }

  *boundary(set: MeshSet): Generator<Uint8Array> {
    const { members, values, code } = set, isFaces = set.kind === "face", count = memberCount(set);
    const valueCount = values?.length ? values.length / count : 0, out = this.#title("BOUNDARY CONDITIONS");
    const codes = set.role === "boundary"
      ? integers([code ?? null, ...asList(asRecord(set.extras?.gambit).codes)])
      : [];
    const isBare = set.role === "boundary" && this.#mesh.extras.gambit !== undefined;
    if (codes.length === 0 && !isBare) codes.push(isFaces ? ELEMENT_SIDE : NODE);
    this.#name(set.name);
    this.#row([Number(isFaces), count, valueCount, ...codes], 8);
    for (let row = 0; row < count; row++) {
      if (isFaces) {
        const cell = members[2 * row], { code, faces } = elementAt(ELEMENTS, this.#mesh, cell);
        out.integer(this.#cellIds?.[cell] ?? cell + 1, 10).integer(code, 5);
        out.integer(faces.indexOf(members[2 * row + 1]) + 1, 5);
      } else out.integer(this.#pointIds?.[members[row]] ?? members[row] + 1, 10);
      for (let k = 0; k < valueCount; k++) {
        if (k % 4 === 0) out.line();
        this.#real(values!, row * valueCount + k);
      }
      if (out.line().full) yield out.take();
    }
    yield this.#end();
  }

  #title(name: string): TextWriter {
    return this.#out.line(`${name.padStart(20)} ${VERSION}`);
  }

  #end(): Uint8Array {
    return this.#out.line("ENDOFSECTION").take();
  }

  #row(numbers: readonly number[], width: number): void {
    for (const number of numbers) this.#out.text(" ").integer(number, width - 1);
    this.#out.line();
  }

  #name(name: string): TextWriter {
    const bytes = encodeText(spellName(name, UNSAFE)), room = NAME_WIDTH - bytes.length;
    if (room < 0) this.#context.warn(`the name ${quote(name)} overruns Gambit's ${NAME_WIDTH} columns`);
    return this.#out.text(" ".repeat(Math.max(0, room))).bytes(bytes);
  }

  /** Gambit's 12 digits in 20 columns, for the readers that cut by column, or more if the value needs them. */
  #real(values: Float64Array, index: number): void {
    const value = values[index];
    if (!Number.isFinite(value)) return void this.#out.text(" ").value(values, index);
    const [digits, exponent] = value.toExponential().split("e"), sign = Object.is(value, -0) ? "-" : "";
    const mantissa = (digits.includes(".") ? digits : digits + ".").padEnd(value < 0 ? 14 : 13, "0");
    this.#out.text(` ${sign}${mantissa}e${exponent[0]}${exponent.slice(1).padStart(2, "0")}`.padStart(20));
  }
}

function integers(values: readonly Value[]): number[] {
  return values.filter((value): value is number => Number.isSafeInteger(value));
}
