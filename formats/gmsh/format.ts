import type { Format } from "../../plugin.ts";
import { SECTION } from "./kinds.ts";

/** Gmsh's mesh format, in text or binary. */
export const gmsh: Format = {
  name: "gmsh",
  description: "Gmsh mesh, versions 1 to 4.1, with physical groups and data",
  extensions: [".msh"],
  dataExtras: ["entities", "time"],
  options: [{ name: "mshVersion", value: "4.1|2.2", description: "the version to write (default: as read, else 4.1)" }],
  attachments: [SECTION],
  detect: (head) => /^\s*(\$comments\s[^]*)?\$(meshformat|nod|noe)\s/i.test(head.text),
  read: async (source, context) => (await import("./read.ts")).readGmsh(source, context),
  async *write(mesh, context): AsyncGenerator<Uint8Array> {
    yield* (await import("./write.ts")).writeGmsh(mesh, context);
  },
};
