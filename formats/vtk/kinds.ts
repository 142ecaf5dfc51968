// The kinds of dataset, of file and of attachment.

import type { Kind } from "./dataset.ts";

/** The kind of attachment that holds a lookup table: its `location`, and its `colors` as RGBA bytes. */
export const LOOKUP_TABLE = "vtk/lookup-table";

/** The kind of attachment that holds an element that VTK does not define: its `parent`, and its `xml` as text. */
export const XML_ELEMENT = "vtk/xml-element";

/** The element and the file extension of each kind of dataset. */
export const DATASETS: Readonly<Record<Kind, { element: string; extension: string }>> = {
  unstructured: { element: "UnstructuredGrid", extension: "vtu" },
  polydata: { element: "PolyData", extension: "vtp" },
  curvilinear: { element: "StructuredGrid", extension: "vts" },
  rectilinear: { element: "RectilinearGrid", extension: "vtr" },
  image: { element: "ImageData", extension: "vti" },
};

/** The kinds of dataset. */
export const KINDS = Object.keys(DATASETS) as Kind[];

/** The type of a .pvd file. */
export const COLLECTION = "Collection";

/** The type of a .vtm file. */
export const MULTIBLOCK = "vtkMultiBlockDataSet";

/** The types of the files that hold a dataset, and of those that name a file for each of its pieces. */
export const SERIAL = KINDS.map((kind) => DATASETS[kind].element);

export const PARALLEL: readonly string[] = SERIAL.map((type) => "P" + type);
