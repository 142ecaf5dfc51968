import type { Format } from "../../plugin.ts";
import { SECTION } from "./kinds.ts";

/** The text form of the mesh format of Medit, Mmg and FreeFEM. */
export const medit: Format = {
  name: "medit",
  description: "Medit mesh, with labels",
  extensions: [".mesh"],
  attachments: [SECTION],
  detect: (head) => /^\s*meshversionformatted\s/i.test(head.text.replace(/#.*/g, "")),
  read: async (source, context) => (await import("./read.ts")).readMedit(source, context),
  async *write(mesh, context): AsyncGenerator<Uint8Array> {
    yield* (await import("./write.ts")).writeMedit(mesh, context);
  },
};
