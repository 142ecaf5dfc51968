import type { Format } from "../../plugin.ts";
import { SECTION } from "./kinds.ts";

/** The native mesh of the SU2 solver. */
export const su2: Format = {
  name: "su2",
  description: "SU2 mesh, with markers and zones",
  extensions: [".su2"],
  attachments: [SECTION],
  detect: ({ text }) => /^\s*(NDIME|NZONE|IZONE)\s*=\s*\d/.test(text.replace(/%.*/g, "")),
  read: async (source, context) => (await import("./read.ts")).readSu2(source, context),
  async *write(mesh, context): AsyncGenerator<Uint8Array> {
    yield* (await import("./write.ts")).writeSu2(mesh, context);
  },
};
