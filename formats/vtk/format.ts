import type { Format } from "../../plugin.ts";
import { namesInRoot } from "../shared/hdf5/detect.ts";
import { withHdf5 } from "../shared/hdf5/late.ts";
import { COLLECTION, DATASETS, KINDS, LOOKUP_TABLE, MULTIBLOCK, PARALLEL, XML_ELEMENT } from "./kinds.ts";
import { LEGACY_VERSION, WEDGES, XML_OPTIONS } from "./options.ts";

/** Legacy VTK, in ASCII or binary. */
export const vtk: Format = {
  name: "vtk",
  description: "Legacy VTK, versions 1.0 to 5.1",
  extensions: [".vtk"],
  options: [LEGACY_VERSION, WEDGES],
  attachments: [LOOKUP_TABLE],
  grids: true,
  detect: (head) => /^\s*#\s*vtk\s+datafile/i.test(head.text),
  read: async (source, context) => (await import("./legacy/read.ts")).readLegacy(source, context),
  async *write(mesh, context): AsyncGenerator<Uint8Array> {
    yield* (await import("./legacy/write.ts")).writeLegacy(mesh, context);
  },
};

const readXml: Format["read"] = async (source, context) => (await import("./xml/read.ts")).readXml(source, context);

/** A test for the type that a file declares. */
function hasType(...types: readonly string[]): Format["detect"] {
  const declaration = new RegExp(`<VTKFile\\s(?:[^>]*\\s)?type\\s*=\\s*["'](?:${types.join("|")})["']`, "i");
  return ({ text }) => /^\s*</.test(text) && declaration.test(text);
}

/** VTK's XML files for the five kinds of dataset: .vtu, .vtp, .vts, .vtr and .vti. */
export const vtkXml: readonly Format[] = KINDS.map((kind): Format => {
  const { element, extension } = DATASETS[kind];
  return {
    name: extension,
    description: `VTK XML ${element}`,
    extensions: ["." + extension],
    options: XML_OPTIONS,
    attachments: [XML_ELEMENT],
    grids: kind !== "unstructured" && kind !== "polydata",
    detect: hasType(element),
    read: readXml,
    async *write(mesh, context): AsyncGenerator<Uint8Array> {
      yield* (await import("./xml/write.ts")).writeXml(kind, mesh, context);
    },
  };
});

/** A dataset with a file for each piece, as a parallel run leaves it. */
export const pvtu: Format = {
  name: "pvtu",
  description: "VTK XML with a file for each piece",
  extensions: KINDS.map((kind) => ".p" + DATASETS[kind].extension),
  detect: hasType(...PARALLEL),
  read: readXml,
};

/** A multiblock dataset, read as one mesh with a set for each block. */
export const vtm: Format = {
  name: "vtm",
  description: "VTK XML multiblock, with a file for each block",
  extensions: [".vtm"],
  detect: hasType(MULTIBLOCK),
  read: readXml,
};

/** ParaView's time series, with a file for each step. */
export const pvd: Format = {
  name: "pvd",
  description: "ParaView time series, with a VTK XML file for each step",
  extensions: [".pvd"],
  options: XML_OPTIONS,
  attachments: [XML_ELEMENT],
  grids: true,
  detect: hasType(COLLECTION),
  readSeries: async (source, context) => (await import("./xml/collection.ts")).readCollection(source, context),
  async *writeSeries(steps, context): AsyncGenerator<Uint8Array> {
    yield* (await import("./xml/collection.ts")).writeCollection(steps, context);
  },
};

/** ParaView's other time series, whose steps may have any format. */
export const fileSeries: Format = {
  name: "series",
  description: "ParaView file series, with a file of any format for each step",
  extensions: [".series"],
  detect: ({ text }) => /^\s*\{/.test(text) && text.includes('"file-series-version"'),
  readSeries: async (source, context) => (await import("./file_series.ts")).readFileSeries(source, context),
};

/** VTK's datasets in HDF5, with all the steps of a run in one file. */
export const vtkhdf: Format = {
  name: "vtkhdf",
  description: "VTKHDF, with time steps",
  extensions: [".vtkhdf", ".hdf"],
  options: [WEDGES],
  grids: true,
  detect: (head) => namesInRoot(head, /VTKHDF/),
  readSeries: async (source, context) => (await withHdf5(import("./hdf/read.ts"))).readVtkHdf(source, context),
  async *writeSeries(steps, context): AsyncGenerator<Uint8Array> {
    yield* (await withHdf5(import("./hdf/write.ts"))).writeVtkHdf(steps, context);
  },
};
