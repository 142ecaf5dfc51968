import type { Format } from "../../plugin.ts";
import { LIBRARY, TEXTURE } from "../shared/kinds.ts";

/** Wavefront OBJ, with its material files and their images. */
export const obj: Format = {
  name: "obj",
  description: "Wavefront OBJ, with materials and textures",
  extensions: [".obj"],
  attachments: [LIBRARY, TEXTURE],
  detect: (head) => /^[ \t]*(v[ \t]+[-+.\d]|mtllib[ \t])|^#.*\bOBJ\b/im.test(head.text) && "maybe",
  read: async (source, context) => (await import("./read.ts")).readObj(source, context),
  async *write(mesh, context): AsyncGenerator<Uint8Array> {
    yield* (await import("./write.ts")).writeObj(mesh, context);
  },
};
