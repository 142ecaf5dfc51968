import type { Format } from "../../plugin.ts";
import { namesInRoot } from "../shared/hdf5/detect.ts";
import { ATTRIBUTE, VARIABLE } from "./kinds.ts";
import { NETCDF } from "./options.ts";

/** Sandia's database for finite elements, which is a netCDF file. */
export const exodus: Format = {
  name: "exodus",
  description: "Exodus II, with blocks, sets and time steps",
  extensions: [".exo", ".e", ".g", ".gen", ".ex2", ".exii"],
  options: [NETCDF],
  attachments: [VARIABLE, ATTRIBUTE],
  dataExtras: ["family", "shell", "side"],
  detect(head): boolean | "maybe" {
    if (namesInRoot(head, /floating_point_word_size|len_string|num_el_blk/)) return true;
    if (head.text.startsWith("CDF") && [1, 2, 5].includes(head.bytes[3])) return true;
    return namesInRoot(head, /_NCProperties|_Netcdf4/) && "maybe";
  },
  readSeries: async (source, context) => (await import("./read.ts")).readExodus(source, context),
  async *writeSeries(steps, context): AsyncGenerator<Uint8Array> {
    yield* (await import("./write.ts")).writeExodus(steps, context);
  },
};
