import { BYTE_ORDER, type Format } from "../../plugin.ts";
import { TEXTURE } from "../shared/kinds.ts";
import { ELEMENT } from "./kinds.ts";

/** The Stanford polygon format, in ASCII or binary. */
export const ply: Format = {
  name: "ply",
  description: "Stanford PLY, with any elements and properties",
  extensions: [".ply"],
  options: [BYTE_ORDER],
  attachments: [ELEMENT, TEXTURE],
  detect: (head) => /^\s*ply[ \t]*\n/i.test(head.text),
  read: async (source, context) => (await import("./read.ts")).readPly(source, context),
  async *write(mesh, context): AsyncGenerator<Uint8Array> {
    yield* (await import("./write.ts")).writePly(mesh, context);
  },
};
