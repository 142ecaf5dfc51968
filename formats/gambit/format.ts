import type { Format } from "../../plugin.ts";
import { SECTION } from "./kinds.ts";

/** The neutral file of Fluent's mesher Gambit, which many other programs write too. */
export const gambit: Format = {
  name: "gambit",
  description: "Gambit neutral file, with groups and boundary sets",
  extensions: [".neu"],
  dataExtras: ["material", "flags", "codes"],
  attachments: [SECTION],
  detect: (head) => /^[ \t]*(\*\*\s*GAMBIT\s+NEUTRAL\s+FILE|NUMNP\s+NELEM\s+NGRPS)/im.test(head.text),
  read: async (source, context) => (await import("./read.ts")).readGambit(source, context),
  async *write(mesh, context): AsyncGenerator<Uint8Array> {
    yield* (await import("./write.ts")).writeGambit(mesh, context);
  },
};
