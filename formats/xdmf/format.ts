import type { Format } from "../../plugin.ts";
import { INFORMATION, VERSION } from "./options.ts";

/** XML that describes a mesh, whose arrays are inline, in HDF5 or in raw files. */
export const xdmf: Format = {
  name: "xdmf",
  description: "XDMF 2 and 3, inline or with HDF5, with time steps",
  extensions: [".xdmf", ".xmf", ".xdmf2", ".xdmf3", ".xmf2", ".xmf3"],
  options: [VERSION],
  attachments: [INFORMATION],
  grids: true,
  detect: ({ text }) => /^\s*</.test(text) && /<(!DOCTYPE\s+)?Xdmf[\s>]/i.test(text),
  readSeries: async (source, context) => (await import("./read.ts")).readXdmf(source, context),
  async *writeSeries(steps, context): AsyncGenerator<Uint8Array> {
    yield* (await import("./write.ts")).writeXdmf(steps, context);
  },
};
