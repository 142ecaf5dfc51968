import {
  concat,
  distinctNames,
  type Incidence,
  incidenceOf,
  type MeshSet,
  spellName,
  type TextWriter,
  type WriteContext,
} from "../../plugin.ts";
import { type State, STATES } from "./states.ts";

/** A writer for each state that some cell set belongs to. A set whose role OBJ lacks is a group. */
export function stateWriters(sets: readonly MeshSet[], cellCount: number, context: WriteContext): StateWriter[] {
  const stateOf = (set: MeshSet): State => STATES.find(({ role }) => role === set.role) ?? STATES[1];
  if (sets.some((set) => set.values?.length || (set.code !== undefined && set.role !== "smoothing"))) {
    context.lose("OBJ holds the names of sets, but not their codes or values");
  }
  return STATES.flatMap((state) => {
    const own = sets.filter((set) => stateOf(set) === state);
    return own.length > 0 ? new StateWriter(state, own, cellCount, context) : [];
  });
}

/** Writes the statement of one state wherever a cell's sets differ from those of the cell before. */
class StateWriter {
  readonly #state: State;
  readonly #sets: readonly MeshSet[];
  readonly #names: string[];
  /** The sets of each cell. */
  readonly #incidence: Incidence;
  readonly #context: WriteContext;

  constructor(state: State, sets: readonly MeshSet[], cellCount: number, context: WriteContext) {
    const offsets = new Uint32Array(sets.length + 1), unique = distinctNames("OBJ", context);
    sets.forEach((set, i) => offsets[i + 1] = offsets[i] + set.members.length);
    this.#incidence = incidenceOf({ offsets, indices: concat("uint32", sets.map((set) => set.members)) }, cellCount);
    this.#names = sets.map(({ name, code }, i) => {
      if (state.role !== "smoothing") return spellName(unique(name || "unnamed"), state.fragile);
      return String(code || i + 1);
    });
    this.#state = state;
    this.#sets = sets;
    this.#context = context;
  }

  /** Writes what must come before a cell. */
  before(cell: number, out: TextWriter): void {
    const { starts, cells: sets } = this.#incidence, start = starts[cell], count = starts[cell + 1] - start;
    let isSame = count === (cell > 0 ? start - starts[cell - 1] : 0);
    for (let k = 0; isSame && k < count; k++) isSame = sets[start + k] === sets[start - count + k];
    if (isSame) return;
    const { keyword, role, none } = this.#state;
    if (role && count > 1) this.#context.lose(`OBJ gives a cell one ${role} set; a cell in several keeps the first`);
    out.text(keyword);
    for (let k = 0; k < (role ? Math.min(count, 1) : count); k++) out.text(" ").text(this.#names[sets[start + k]]);
    out.line(none && count === 0 ? ` ${none}` : "");
  }

  /** Names the sets that have no cells, after the last cell. */
  finish(out: TextWriter): void {
    this.#sets.forEach((set, i) => set.members.length === 0 && out.line(`${this.#state.keyword} ${this.#names[i]}`));
  }
}
