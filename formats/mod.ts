// The built-in formats. Each `format.ts` only names and detects; its reader and writer load on first use.

import type { Format } from "../plugin.ts";
import { abaqus } from "./abaqus/format.ts";
import { cgns } from "./cgns/format.ts";
import { exodus } from "./exodus/format.ts";
import { fluent } from "./fluent/format.ts";
import { gambit } from "./gambit/format.ts";
import { glb, gltf } from "./gltf/format.ts";
import { gmsh } from "./gmsh/format.ts";
import { medit, meshb, sol, solb } from "./medit/format.ts";
import { nastran } from "./nastran/format.ts";
import { obj } from "./obj/format.ts";
import { off } from "./off/format.ts";
import { openfoam } from "./openfoam/format.ts";
import { ply } from "./ply/format.ts";
import { csv, npy, npz, raw, rawJson, tsv, xyz } from "./raw/format.ts";
import { stl } from "./stl/format.ts";
import { su2 } from "./su2/format.ts";
import { tecplot } from "./tecplot/format.ts";
import { tetgen } from "./tetgen/format.ts";
import { unpacked } from "./unpacked/format.ts";
import { unv } from "./unv/format.ts";
import { fileSeries, pvd, pvtu, vtk, vtkhdf, vtkXml, vtm } from "./vtk/format.ts";
import { xdmf } from "./xdmf/format.ts";

export { UNREAD_FORMATS } from "./unread/detect.ts";

/** The formats of the first release, in the order in which they are asked to detect a file. */
export const FIRST_FORMATS: readonly Format[] = [
  ...[pvd, pvtu, vtk, ...vtkXml, vtm],
  ...[gambit, gmsh, medit, obj, ply, stl, glb, gltf],
  ...[csv, npy, npz, raw, rawJson, tsv, xyz],
];

/** The formats that were added since. They never take a file that a user's format would get without them. */
export const LATER_FORMATS: readonly Format[] = [
  fileSeries,
  ...[meshb, sol, solb],
  unpacked,
  ...[abaqus, nastran, off, su2, tetgen, unv],
  ...[cgns, exodus, vtkhdf, xdmf],
  ...[fluent, openfoam, tecplot],
];
