import type { Format } from "../../plugin.ts";
import { namesInRoot } from "../shared/hdf5/detect.ts";
import { isAdf } from "./kinds.ts";

/** The CFD General Notation System, in either of its two stores. */
export const cgns: Format = {
  name: "cgns",
  description: "CGNS in HDF5 or ADF, with zones, boundary conditions and solutions",
  extensions: [".cgns", ".adf"],
  detect: (head) => isAdf(head.bytes) || namesInRoot(head, /HDF5 MotherNode|CGNSLibraryVersion| hdf5version/),
  readSeries: async (source, context) => (await import("./read.ts")).readCgns(source, context),
};
