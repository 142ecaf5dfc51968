// Formats that are recognised but not read, so that their files are refused by name and reach no other reader.
// A plugin that detects one of them, or has its extension, comes first.

import type { Head, UnreadFormat } from "../../plugin.ts";

function unread(name: string, extensions: string, mark?: RegExp | UnreadFormat["detect"]): UnreadFormat {
  const detect = mark instanceof RegExp ? ({ text }: Head): boolean => mark.test(text) : mark;
  return { name, extensions: extensions.match(/\S+/g) ?? [], detect };
}

/** The formats that are refused by name. */
export const UNREAD_FORMATS: readonly UnreadFormat[] = [
  unread("MFEM", "", /^MFEM (\w+ )?mesh v\d/),
  unread("FreeFem", "", ({ text }, name) => name.endsWith(".msh") && /^\s*\d+ +\d+ +\d+ *\n\s*[-+.\d]/.test(text)),
  unread("Plot3D", ".p3d .p2d .plot3d", isPlot3d),
  unread("binary Tecplot", ".szplt", /^#!(TDV\d|SZPLT)/),
  unread("EnSight", ".case .encas", /^(C|Fortran) Binary|^\s*type:\s*ensight|^node id (off|given|assign|ignore)\b/im),
  unread("LS-DYNA", ".k .key .dyn", /^\*KEYWORD\b/im),
  unread("Ansys CDB", ".cdb", /^(\/COM, ?ANSYS RELEASE|NBLOCK,)/im),
  unread("Abaqus ODB", ".odb"),
  unread("Nastran OP2", ".op2"),
  unread("CalculiX FRD", ".frd"),
  unread("COMSOL", ".mph .mphtxt .mphbin"),
  unread("COMSOL's grid or sectionwise export", "", /^% Model[:,][^]*^% (Grid|Coordinates) *$/m),
  unread("Netgen", ".vol", /^mesh3d\s+dimension\s/m),
  unread("MED", ".med .rmed"),
  unread("UGRID", ".ugrid"),
  unread("STEP", ".step .stp", /^\s*ISO-10303-21;/),
  unread("IGES", ".iges .igs", /^.{72}S[ 0]{6}1\n/),
  unread("FBX", ".fbx", /^(Kaydara FBX Binary|; FBX \d)/),
  unread("COLLADA", ".dae", /^\s*<[^]*<COLLADA\s/),
  unread("USD", ".usd .usda .usdc .usdz", /^(#usda \d|PXR-USDC)/),
  unread("VRML", ".wrl .vrml", /^#VRML V\d/),
  unread("X3D", ".x3d"),
  unread("3MF", ".3mf"),
  unread("DXF", ".dxf", /^\s*0\nSECTION\n/),
  unread("Blender", ".blend", /^BLENDER[-_]/),
  unread("LAS", ".las .laz", /^LASF[^]{0,60}\0/),
  unread("E57", ".e57", /^ASTM-E57/),
  unread("PCD", ".pcd", /^FIELDS .*\nSIZE \d/m),
  unread("PTX", ".ptx"),
  unread(
    "AVS UCD",
    ".ucd .avs",
    ({ text }, name) => name.endsWith(".inp") && /^(#.*\n)*\s*\d+( +\d+){4} *\n/.test(text),
  ),
  unread("Esri ASCII grid", "", /^\s*ncols\s+\d+\s+nrows\s/i),
  unread("Surfer grid", "", /^DSAA\s+\d/),
  unread("LAMMPS dump", ".lammpstrj", /^ITEM: (TIME|UNITS)/),
  unread("Matrix Market", ".mtx", /^%%MatrixMarket\s/),
  unread("Excel", ".xls .xlsx"),
];

/** Plot3D has no mark. It starts with the sizes of its blocks, after any count of them, and those must fit the file. */
function isPlot3d({ bytes, text, size }: Head): boolean {
  const [start, count] = /^\s*(?:(\d+)[ \t]*\n\s*)?(?=\d+[ \t,]+\d+[ \t,]+\d+\s)/.exec(text) ?? [];
  if (start === undefined) return false;
  const words = text.slice(start.length).trim().split(/[\s,]+/), blocks = Number(count ?? 1);
  const values = words.slice(3 * blocks);
  if (!values.some((word) => word.includes("."))) return false;
  let points = 0;
  for (let at = 0; at < 3 * blocks; at += 3) {
    const sizes = words.slice(at, at + 3);
    if (!sizes.every((word) => /^[1-9]\d*$/.test(word)) || sizes.filter((word) => word === "1").length > 1) {
      return false;
    }
    points += sizes.reduce((product, word) => product * Number(word), 1);
  }
  // A point has three numbers, or four with blanking. The start of a long file gives an estimate of how many it holds.
  const perPoint = values.length * (size / bytes.length) / points;
  return size === bytes.length ? perPoint === 3 || perPoint === 4 : perPoint > 2 && perPoint < 5;
}
