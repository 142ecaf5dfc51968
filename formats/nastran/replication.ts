// A card may repeat the one before: `=` copies a field, `==` all the others, `*2` adds to one, and `=5` in place of the
// name does the same again five times.

import { checkSize, type Limits, MeshError } from "../../plugin.ts";
import { type Card, integerAt, realAt } from "./cards.ts";

/** What a card costs, as far as the limit on size is concerned. */
const CARD_BYTES = 1024;

const COPY = ["=="], [STAR, EQUALS] = [42, 61];

/** The cards, with those written out that repeat one whose name `isRead`. */
export function* replicate(cards: Iterable<Card>, isRead: (name: string) => boolean, limits: Limits): Generator<Card> {
  let last: Card | undefined, rule: readonly string[] = [], made = 0;
  for (const card of cards) {
    const name = card.name[0] === "=" ? last?.name ?? "" : card.name;
    if (!isRead(name)) {
      last = undefined;
      yield card;
    } else if (card.name[0] !== "=" && !hasRule(card.fields)) {
      rule = COPY;
      yield last = card;
    } else {
      if (!last) throw new MeshError(`${name} repeats fields of a card that is not of its kind`, card.place);
      const [, times] = /^=\(?(\d+)\)?$/.exec(card.name) ?? [];
      if (!times) rule = card.fields;
      checkSize(made += CARD_BYTES * Number(times ?? 1), "the repeated cards", limits);
      for (let i = 0; i < Number(times ?? 1); i++) {
        const fields = applyRule(rule, last, { ...card, name });
        yield last = { name, fields, text: freeText(name, fields), place: card.place };
      }
    }
  }
}

function hasRule(fields: readonly string[]): boolean {
  for (let k = 0; k < fields.length; k++) {
    const first = fields[k].length > 0 ? fields[k].charCodeAt(0) : 0;
    if (first === EQUALS || first === STAR) return true;
  }
  return false;
}

function applyRule(rule: readonly string[], last: Card, card: Card): string[] {
  const rest = rule.indexOf("=="), steps = { ...card, fields: rule.map((field) => field.replace(/^\*\(?|\)$/g, "")) };
  const fields = rule.slice(0, rest < 0 ? undefined : rest).map((field, k) => {
    if (field[0] !== "*") return field === "=" ? last.fields[k] ?? "" : field;
    if (!field.includes(".")) return String(integerAt(last, k) + integerAt(steps, k));
    return (realAt(last, k) + realAt(steps, k)).toExponential().replace(/^(-?\d)e/, "$1.e");
  });
  return rest < 0 ? fields : [...fields, ...last.fields.slice(rest)];
}

function freeText(name: string, fields: string[]): string {
  return name + fields.map((field, k) => (k > 0 && k % 8 === 0 ? "\n," : ",") + field).join("") + "\n";
}
