import type { Format } from "../../plugin.ts";

/** Geomview's Object File Format. */
export const off: Format = {
  name: "off",
  description: "Geomview polygons, with normals, colours and texture coordinates",
  extensions: [".off"],
  detect({ text }): boolean | "maybe" {
    const plain = text.replace(/#.*/g, "").trimStart();
    // The keyword is optional, and then the three counts come first.
    return /^(ST)?C?N?4?n?OFF(?![A-Za-z,;])/.test(plain) || (/^\d+[ \t]+\d+[ \t]+\d+[ \t]*\n/.test(plain) && "maybe");
  },
  read: async (source, context) => (await import("./read.ts")).readOff(source, context),
  async *write(mesh, context): AsyncGenerator<Uint8Array> {
    yield* (await import("./write.ts")).writeOff(mesh, context);
  },
};
