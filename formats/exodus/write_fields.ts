import {
  asList,
  asRecord,
  columnOf,
  concat,
  distinctNames,
  type Field,
  interleave,
  isFloat,
  loseParts,
  loseRole,
  type NumberArray,
  quote,
  toFloat64,
  type WriteContext,
} from "../../plugin.ts";
import { inOneType } from "../shared/stored_arrays.ts";
import type { Block } from "./arrange.ts";
import type { Draft } from "./draft.ts";
import { BLOCKS, componentNames, fieldAt, RESULTS } from "./names.ts";

type Floats = Float32Array | Float64Array;

/** One component of a field, through the steps that have it. */
interface Result {
  steps: (Floats | undefined)[];
  /** True if blocks in which it is all NaN are to be without it. */
  isPartial: boolean;
}

/** Whether a field was read from the attributes of the elements, which do not change with time. */
export function isAttribute({ location, components, values, extras }: Field): boolean {
  return asRecord(extras?.exodus).attribute === true && location === "cell" && components === 1 && isFloat(values);
}

/** Adds the attributes to the blocks in which they are not all NaN. */
export function writeAttributes(draft: Draft, blocks: Block[], fields: Field[]): void {
  blocks.forEach((block, place) => {
    const own = fields.map(({ name, values }) => ({ name, part: partOf(values as Floats, block) }))
      .filter(({ part }) => !part.every(Number.isNaN));
    const number = place + 1, axis = `num_att_in_blk${number}`;
    const rows = (): NumberArray => interleave(inOneType(own.map(({ part }) => part), "attributes", draft.context));
    draft.reals(`attrib${number}`, { [BLOCKS.size + number]: block.size, [axis]: own.length }, rows);
    draft.names(`attrib_name${number}`, axis, own.map(({ name }, k) => name === `attribute_${k + 1}` ? "" : name));
  });
}

function partOf(values: Floats, { start, size }: Block): Floats {
  return values.subarray(start, start + size);
}

/** Collects the fields of all steps as variables of one component each. */
export class Results {
  /** Whether float32 holds them all. */
  areSingle = true;
  readonly #found = {
    point: new Map<string, Result>(),
    cell: new Map<string, Result>(),
    mesh: new Map<string, Result>(),
  };
  #steps = 0;

  constructor(readonly context: WriteContext) {}

  /** Whether any step has had a field. */
  get isEmpty(): boolean {
    return Object.values(this.#found).every(({ size }) => size === 0);
  }

  /** Takes the fields of the next step. */
  add(fields: Field[]): void {
    const { context } = this,
      unheld = fields.filter(({ location, values, components }) =>
        location === "corner" || Array.isArray(values) || (location === "mesh" && values.length !== components)
      );
    loseParts("exodus", { fields: unheld }, context);
    for (const location of ["point", "cell", "mesh"] as const) {
      const distinct = distinctNames("exodus", context), found = this.#found[location];
      for (const field of fields.filter((field) => field.location === location && !unheld.includes(field))) {
        const numbers = field.values as NumberArray, isPartial = asRecord(field.extras?.exodus).partial === true;
        const values = isFloat(numbers) ? numbers : toFloat64(numbers, `field ${quote(field.name)}`, context);
        this.areSingle &&= values instanceof Float32Array;
        loseRole("exodus", field, context);
        if (field.componentNames) context.lose(`the components of field ${quote(field.name)} lose their names`);
        namesOf(field).map(distinct).forEach((name, k) => {
          if (!found.has(name)) found.set(name, { steps: [], isPartial });
          found.get(name)!.steps[this.#steps] = columnOf(values, k, field.components);
        });
      }
    }
    this.#steps++;
  }

  /** Adds them to the file. */
  write(draft: Draft, blocks: Block[], nodes: number): void {
    for (const location of ["point", "cell", "mesh"] as const) {
      const found = this.#found[location];
      draft.names(`name_${RESULTS[location]}_var`, `num_${RESULTS[location]}_var`, [...found.keys()]);
      for (const [name, { steps }] of found) {
        if (steps.filter(Boolean).length < this.#steps) {
          this.context.warn(`some steps lack ${quote(name)}, and get NaN`);
        }
      }
    }
    const [onPoints, onCells, onMesh] = Object.values(this.#found).map((found) => [...found.values()]);
    const blank = (length: number): Floats => new Float32Array(length).fill(NaN);
    onPoints.forEach(({ steps }, k) => {
      draft.reals(`vals_nod_var${k + 1}`, { num_nodes: nodes }, (step) => steps[step] ?? blank(nodes), true);
    });
    const table = blocks.flatMap((block, place) =>
      onCells.map(({ steps, isPartial }, k) => {
        const partAt = (step: number): Floats => steps[step] ? partOf(steps[step], block) : blank(block.size);
        if (block.size === 0 || (isPartial && steps.every((_, step) => partAt(step).every(Number.isNaN)))) return 0;
        draft.reals(`vals_elem_var${k + 1}eb${place + 1}`, { [BLOCKS.size + (place + 1)]: block.size }, partAt, true);
        return 1;
      })
    );
    draft.integers("elem_var_tab", { num_el_blk: blocks.length, num_elem_var: onCells.length }, table);
    const globals = (step: number): NumberArray =>
      concat("float64", onMesh.map(({ steps }) => toFloat64(steps[step] ?? blank(1), "a field", this.context)));
    draft.reals("vals_glo_var", { num_glo_var: onMesh.length }, globals, true);
  }
}

/** The names of a field's variables: those that it was read from, if they still spell it. */
function namesOf(field: Field): string[] {
  const old = asList(asRecord(field.extras?.exodus).names).map(String), spelled = old.length > 0 && fieldAt(old, 0);
  const fits = spelled && spelled.name === field.name && old.length === field.components;
  return fits ? old : componentNames(field);
}
