import type { Format } from "../../plugin.ts";
import { DECK } from "./kinds.ts";

/** The input deck of Abaqus and CalculiX. */
export const abaqus: Format = {
  name: "abaqus",
  description: "Abaqus and CalculiX input deck, with parts, sets and surfaces",
  extensions: [".inp"],
  dataExtras: ["elements"],
  options: [{
    name: "elementTypes",
    value: "LIST",
    description: "The element to write for each shape, such as C3D8R,S6",
  }],
  attachments: [DECK],
  detect({ text }): boolean | "maybe" {
    const start = text.replace(/^[ \t]*\*\*.*/gm, "").trimStart();
    if (/^\*keyword/i.test(start)) return false;
    if (/^\*(heading|node|part|preprint|include)[ \t]*[,\n]/i.test(start)) return true;
    return /^\s*\*[*a-z]/i.test(text) && "maybe";
  },
  flatten: async (mesh, context) => (await import("../shared/decks.ts")).withoutDeck(mesh, DECK, "Abaqus", context),
  read: async (source, context) => (await import("./read.ts")).readAbaqus(source, context),
  async *write(mesh, context): AsyncGenerator<Uint8Array> {
    yield* (await import("./write.ts")).writeAbaqus(mesh, context);
  },
};
