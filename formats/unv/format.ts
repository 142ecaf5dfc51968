import type { Format } from "../../plugin.ts";
import { DATASET } from "./kinds.ts";

/** The universal file of I-DEAS, which Salome, NX and Gmsh write. */
export const unv: Format = {
  name: "unv",
  description: "I-DEAS universal file, with groups",
  extensions: [".unv"],
  dataExtras: ["nodes", "elements"],
  attachments: [DATASET],
  detect: ({ text }) => /^\s*? {4}-1 *\n {2,4}\d{2,4} *\n/.test(text),
  read: async (source, context) => (await import("./read.ts")).readUnv(source, context),
  async *write(mesh, context): AsyncGenerator<Uint8Array> {
    yield* (await import("./write.ts")).writeUnv(mesh, context);
  },
};
