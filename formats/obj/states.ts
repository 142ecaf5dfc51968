// The statements that put the cells after them in a set: `o`, `g`, `usemtl` and `s`. Each is a state of its own.

import type { SetRole } from "../../plugin.ts";

/** One such statement. */
export interface State {
  keyword: string;
  role?: SetRole;
  /** Matches the names that must be escaped. */
  fragile: RegExp;
  /** What is written for a cell in no set, where the keyword may not stand alone. */
  none?: string;
}

/** A name that takes the rest of its line may hold blanks, and 3ds Max's `Material #25` is no comment. */
const FRAGILE_LINE = /\p{Cc}|^\s|[\s\\]$|(^|\s)#(?!\d)/u;
const FRAGILE_MATERIAL = new RegExp(`${FRAGILE_LINE.source}|^\\(no material\\)$`, "u");

/** The states, in the order of a mesh's sets. Only of groups can a cell be in several. */
export const STATES: readonly State[] = [
  { keyword: "o", role: "object", fragile: FRAGILE_LINE },
  { keyword: "g", fragile: /[\s\p{Cc}]|\\$|^#(?!\d)/u },
  { keyword: "usemtl", role: "material", fragile: FRAGILE_MATERIAL, none: "(no material)" },
  { keyword: "s", role: "smoothing", fragile: FRAGILE_LINE, none: "off" },
];

/** The text of a statement without its comment and its outer blanks. */
export function withoutComment(text: string): string {
  return text.split(/(?:^|\s)#(?!\d)/, 1)[0].trim();
}
