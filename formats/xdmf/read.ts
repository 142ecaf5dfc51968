// Reads XDMF 2 and 3.

import {
  amend,
  type Attachment,
  cellCount,
  type Field,
  fieldsToSets,
  type Mesh,
  MeshError,
  quote,
  type ReadContext,
  sameBits,
  sequence,
  type Series,
  type Source,
  validateMesh,
} from "../../plugin.ts";
import { TITLE } from "../shared/marks.ts";
import { haveSameCells } from "../shared/cell_lists.ts";
import { withHdf5 } from "../shared/hdf5/late.ts";
import { Pieces } from "../shared/pieces.ts";
import type { Element } from "../shared/xml_element.ts";
import { Document } from "./document.ts";
import { Items } from "./items.ts";
import { INFORMATION } from "./options.ts";
import { readAttribute, readSet } from "./read_fields.ts";
import { readGeometry } from "./read_geometry.ts";
import { findSteps } from "./steps.ts";

/** A uniform grid, or several that have the same points and cells. */
interface Part {
  name: string;
  mesh: Mesh;
}

const OF_ANY = ["Domain", "Grid", "Time", "Information", "DataItem", "Topology", "Geometry"];

/** Opens a file. */
export async function readXdmf(source: Source, context: ReadContext): Promise<Series> {
  const document = new Document(source, context);
  const Reader = document.usesHdf5 ? (await withHdf5(import("../shared/hdf5/read.ts"))).Hdf5Reader : undefined;
  if (document.root.markup.trailing !== undefined) context.lose("what follows </Xdmf> is not read");
  const { steps, timeless, parents } = findSteps(document.root, new Items(document, Reader));
  const shared = [...parents].flatMap((parent) => informationIn(parent, OF_ANY, document));
  const step = (index: number): Mesh => {
    const { time, grids } = steps[index], items = new Items(document, Reader);
    const all = [...timeless, ...grids], parts = all.map((grid, place) => readGrid(grid, place, items));
    // Once the grids are joined, an index past the end of one would pass for a point of the next.
    if (all.length > 1) parts.forEach(({ mesh }, i) => validate(mesh, all[i]));
    const mesh = join(parts, context);
    return amend(mesh, { attachments: [...shared, ...mesh.attachments], ...time !== undefined && { time } });
  };
  return { length: steps.length, step: (index) => Promise.resolve(index).then(step) };
}

function readGrid(grid: Element, place: number, items: Items): Part {
  for (const child of grid.all("Attribute", "Set", "Topology", "Geometry")) {
    if (child.all("Information").length > 0) {
      items.document.context.lose(`the <Information> in ${child.label} is left out`);
    }
  }
  const geometry = readGeometry(grid, items), title = grid.get(TITLE);
  const mesh: Mesh = amend(geometry, {
    fields: grid.all("Attribute").flatMap((element) => readAttribute(items.target(element), geometry, items)),
    sets: grid.all("Set").flatMap((element) => readSet(items.target(element), items)),
    attachments: informationIn(grid, [...OF_ANY, "Attribute", "Set"], items.document),
    extras: {},
    ...title && { title },
  });
  return { name: grid.get("Name") || `grid ${place}`, mesh: fieldsToSets(mesh) };
}

function validate(mesh: Mesh, grid: Element): void {
  try {
    validateMesh(mesh);
  } catch (error) {
    throw error instanceof MeshError ? grid.error(`is not a mesh: ${error.reason}`) : error;
  }
}

/** The `<Information>` in an element. Its children that are not `known` are reported. */
function informationIn(parent: Element, known: string[], document: Document): Attachment[] {
  for (const child of parent.children) {
    if (!known.some((name) => child.is(name))) document.context.lose(`${child.label} in ${parent.label} is left out`);
  }
  return parent.all("Information").map((element) => {
    const name = element.get("Name") ?? "", data = { value: element.get("Value") ?? "", text: document.text(element) };
    if (element.children.length > 0) {
      document.context.lose(`the elements inside the Information ${quote(name)} are left out`);
    }
    return { kind: INFORMATION, name, data };
  });
}

/**
 * One mesh of a step's grids. FEniCS and meshio give each function a grid of its own on the same mesh, and put tagged
 * facets in a grid on the same points, so what grids have in common is kept once. Each that remains gets a set.
 */
function join(parts: Part[], context: ReadContext): Mesh {
  if (parts.length === 1) return parts[0].mesh;
  const families = groupAlike(parts, (a, b) => sameBits(a.mesh.points, b.mesh.points)).map((family) =>
    groupAlike(family, (a, b) => haveSameCells(a.mesh.cells, b.mesh.cells)).map(overlay)
  );
  if (families.flat().length === 1) return families[0][0].mesh;
  const all = new Pieces(context);
  for (const family of families) {
    const pieces = new Pieces(context), { points } = family[0].mesh;
    for (const { name, mesh } of family) {
      const own = { name, kind: "cell", role: "object", members: sequence(cellCount(mesh)) } as const;
      const fields = mesh.fields.filter(({ location }) => location !== "point");
      pieces.add({ ...mesh, grid: undefined, points: points.subarray(0, 0), fields, sets: [own, ...mesh.sets] }, name);
    }
    const joined = pieces.join(), onPoints = family.flatMap(({ mesh }) => mesh.fields.filter(isOnPoints));
    all.add({ ...joined, points, fields: [...onPoints, ...joined.fields] }, family[0].name);
  }
  for (const { name, location } of parts.flatMap(({ mesh }) => mesh.fields)) {
    if (location === "corner") context.lose(`${quote(name)} is left out, since the step has several meshes`);
  }
  return all.join();
}

function isOnPoints({ location }: Field): boolean {
  return location === "point";
}

function groupAlike(parts: Part[], areAlike: (a: Part, b: Part) => boolean): Part[][] {
  const groups: Part[][] = [];
  for (const part of parts) groups.find(([first]) => areAlike(first, part))?.push(part) ?? groups.push([part]);
  return groups;
}

function overlay(parts: Part[]): Part {
  const [{ name, mesh }] = parts, meshes = parts.map((part) => part.mesh);
  const fields = meshes.flatMap(({ fields }) => fields), sets = meshes.flatMap(({ sets }) => sets);
  return { name, mesh: { ...mesh, fields, sets, attachments: meshes.flatMap(({ attachments }) => attachments) } };
}
