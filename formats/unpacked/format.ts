import type { Format } from "../../plugin.ts";
import { MAGIC } from "./kinds.ts";

/** All that a container holds, in a layout that another language can read from a pipe in a few lines. */
export const unpacked: Format = {
  name: "unpacked",
  description: "Any mesh or time series as JSON and plain arrays, for a pipe to another program",
  extensions: [".mpu"],
  attachments: "all",
  grids: true,
  detect: ({ text }) => text.startsWith(MAGIC),
  readSeries: async (source, context) => (await import("./read.ts")).readUnpacked(source, context),
  async *writeSeries(steps): AsyncGenerator<Uint8Array> {
    yield* (await import("./write.ts")).writeUnpacked(steps);
  },
};
