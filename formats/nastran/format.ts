import type { Format } from "../../plugin.ts";
import { DECK } from "./kinds.ts";

/** What a deck, or a piece of one, commonly starts with. */
const FIRST_CARD =
  /^\s*(NASTRAN |ASSIGN |INIT |SOL +\w|INCLUDE +'|PARAM[ ,]|(GRID|CORD\d.|MAT\d+|P(SHELL|SOLID)|C(TRIA|QUAD|TETRA|HEXA)\w?)\*?[ \t,]+\d)/i;

/** The bulk data of Nastran. */
export const nastran: Format = {
  name: "nastran",
  description: "Nastran bulk data, in small, large or free fields",
  extensions: [".bdf", ".nas", ".blk", ".fem", ".dat"],
  dataExtras: ["cards", "grids"],
  options: [{ name: "freeField", description: "Write coordinates that overrun 16 columns in full, between commas" }],
  attachments: [DECK],
  detect({ text }): boolean | "maybe" {
    const cards = text.replace(/\$.*/g, "");
    if (/^[ \t]*(BEGIN +BULK|CEND)[ \t]*$/im.test(cards) || /^GRID(\*|,| {4}|\t)[ \t,]*\d+[ \t,]/m.test(cards)) {
      return true;
    }
    // The comments before the first card may fill the whole head.
    const isComments = cards.trim() === "" && text.includes("$");
    return (isComments || FIRST_CARD.test(cards)) && "maybe";
  },
  flatten: async (mesh, context) => (await import("../shared/decks.ts")).withoutDeck(mesh, DECK, "Nastran", context),
  read: async (source, context) => (await import("./read.ts")).readNastran(source, context),
  async *write(mesh, context): AsyncGenerator<Uint8Array> {
    yield* (await import("./write.ts")).writeNastran(mesh, context);
  },
};
