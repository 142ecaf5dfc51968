import { type Choice, choice } from "../shared/options.ts";

/** Every program reads 4.2, and its cell lists are half the size. */
export const LEGACY_VERSION: Choice = choice("vtkVersion", "the version of a legacy VTK file", ["4.2", "5.1"]);

/** Before version 9.7, VTK gives a negative volume to the wedges of Gmsh and of most solvers. */
export const WEDGES: Choice = choice("vtkWedges", "the hand of wedges; VTK before 9.7 wants old", [
  "same",
  "old",
  "new",
]);

// Base64 and version 1.0 are the defaults because every program reads them.
export const ENCODING = choice("vtkEncoding", "binary data in VTK XML: inline, or appended", ["base64", "raw"]);
export const COMPRESSION = choice("vtkCompression", "the compression of binary data in VTK XML", ["zlib", "none"]);
export const HEADER = choice("vtkHeader", "the bits of an array's size in VTK XML", ["64", "32"]);
export const BYTE_ORDER = choice("vtkByteOrder", "the byte order of VTK XML", ["little", "big"]);
export const XML_VERSION = choice("vtkXmlVersion", "the version of VTK XML; 2.3 has the polyhedra of VTK 9.4", [
  "1.0",
  "2.3",
]);

/** The options of every XML writer. */
export const XML_OPTIONS: readonly Choice[] = [ENCODING, COMPRESSION, HEADER, BYTE_ORDER, XML_VERSION, WEDGES];
