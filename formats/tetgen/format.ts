import type { Format } from "../../plugin.ts";

/** The files of TetGen and Triangle. They hold only numbers, so they are known by their names alone. */
export const tetgen: Format = {
  name: "tetgen",
  description: "TetGen and Triangle: .node and .ele, with .face and .edge",
  extensions: [".ele", ".node"],
  read: async (source, context) => (await import("./read.ts")).readTetgen(source, context),
  async *write(mesh, context): AsyncGenerator<Uint8Array> {
    yield* (await import("./write.ts")).writeTetgen(mesh, context);
  },
};
