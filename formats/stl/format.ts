import type { Format } from "../../plugin.ts";
import { hasBinarySize, isText } from "./detect.ts";

/** STL, in ASCII or binary. Corners that are equal in every bit become one point. */
export const stl: Format = {
  name: "stl",
  description: "STL, welded bit for bit",
  extensions: [".stl"],
  detect: (head) => hasBinarySize(head) || (isText(head) && /^\s*(facet|endsolid)\b/im.test(head.text)),
  read: async (source, context) => (await import("./stl.ts")).readStl(source, context),
  async *write(mesh, context): AsyncGenerator<Uint8Array> {
    yield* (await import("./stl.ts")).writeStl(mesh, context);
  },
};
