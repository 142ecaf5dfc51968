import { checkSize, type Limits, List, type MeshSet, readName } from "../../plugin.ts";
import type { State } from "./states.ts";

/** Follows one state through a file, and collects a set for each name that it takes. */
export class SetCollector {
  readonly #state: State;
  readonly #limits: Limits;
  readonly #members = new Map<string, List<"uint32">>();
  #active: List<"uint32">[] = [];
  #since = 0;
  #total = 0;

  constructor(state: State, limits: Limits) {
    this.#state = state;
    this.#limits = limits;
  }

  /** Takes the text after the keyword, which holds from `cell` on. */
  change(text: string, cell: number): void {
    this.#flush(cell);
    this.#active = [...new Set(this.#namesIn(text))].map((name) => {
      if (!this.#members.has(name)) this.#members.set(name, new List("uint32", 0));
      return this.#members.get(name)!;
    });
  }

  /** The sets in the order of their first cells, and the empty ones last: the order in which they are written. */
  finish(cellCount: number): MeshSet[] {
    this.#flush(cellCount);
    const { role } = this.#state;
    return Array.from(this.#members, ([name, members]): MeshSet => ({
      name,
      kind: "cell",
      members: members.finish(),
      ...role && { role },
      ...role === "smoothing" && /^\d{1,15}$/.test(name) && { code: Number(name) },
    })).sort((a, b) => (a.members[0] ?? cellCount) - (b.members[0] ?? cellCount));
  }

  #namesIn(text: string): string[] {
    const { role, fragile, none } = this.#state;
    if (text === "" || text === none || (role === "smoothing" && /^(0+|off)$/i.test(text))) return [];
    return (role ? [text] : text.split(/\s+/)).map((name) => readName(name, fragile));
  }

  #flush(end: number): void {
    checkSize(4 * (this.#total += (end - this.#since) * this.#active.length), "the groups", this.#limits);
    for (const members of this.#active) {
      members.reserve(end - this.#since);
      for (let cell = this.#since; cell < end; cell++) members.push(cell);
    }
    this.#since = end;
  }
}
