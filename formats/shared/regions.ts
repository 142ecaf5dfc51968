// The forms in which solvers' files want their regions and boundaries.

import {
  cellCount,
  cellsToFaces,
  type ElementType,
  facesToCells,
  keepCells,
  labelsForSets,
  loseOfSets,
  type Mesh,
  type MeshSet,
  quote,
  type Reporter,
  setsOfLabels,
  shapeOf,
  toElements,
} from "../../plugin.ts";

/** The mesh with a set for each value of its labels, as `label_3`. Plain whole numbers are not taken for labels. */
export function withLabelsAsSets(mesh: Mesh): Mesh {
  for (const kind of ["cell", "point"] as const) {
    const labels = labelsForSets(mesh, kind);
    if (!labels?.isDeclared) continue;
    const sets = setsOfLabels(labels).filter(({ name }) => kind === "cell" || name !== "0")
      .map((set) => ({ ...set, name: `${labels.field.name}_${set.name}` }));
    mesh = { ...mesh, fields: mesh.fields.filter((field) => field !== labels.field), sets: [...mesh.sets, ...sets] };
  }
  return mesh;
}

/**
 * For a solver that gives each face one condition. Gmsh puts every element of an Abaqus deck in a set such as
 * `Surface12`, ahead of the user's groups. Such a set is left out where those groups have all its members.
 */
export function withoutGmshEntities(mesh: Mesh, context: Reporter): Mesh {
  const isEntity = ({ kind, name }: MeshSet): boolean => kind === "cell" && /^(Line|Surface)\d+$/.test(name);
  if (!mesh.sets.some(isEntity)) return mesh;
  const isGrouped = new Uint8Array(cellCount(mesh));
  const dimensionOf = (cell: number): number => shapeOf(mesh.cells.types[cell])!.dimension;
  for (const { members } of mesh.sets.filter((set) => set.kind === "cell" && !isEntity(set))) {
    if (members.some((cell) => dimensionOf(cell) !== dimensionOf(members[0]))) continue;
    for (const cell of members) isGrouped[cell] = 1;
  }
  const repeated = new Set(
    mesh.sets.filter((set) =>
      isEntity(set) && set.role !== "boundary" && set.members.length > 0 && set.members.every((cell) => isGrouped[cell])
    ),
  );
  if (repeated.size === 0) return mesh;
  const [{ name }] = repeated;
  context.lose(`Gmsh's own sets, such as ${quote(name)}, are left out where named groups have their cells`);
  return { ...mesh, sets: mesh.sets.filter((set) => !repeated.has(set)) };
}

/** The mesh with only the `elements` of `format`, and with each set of faces as a set of cells. */
export function toBoundaryCells(
  input: Mesh,
  elements: readonly ElementType<unknown>[],
  context: Reporter,
  format: string,
): Mesh {
  const fitted = toElements(input, elements, context, format), mesh = facesToNumberedCells(fitted, context);
  // The format may lack the cell that a face is.
  return mesh === fitted ? mesh : toElements(mesh, elements, context, format);
}

/** The new cells get ids of their own, so that the others can keep theirs. */
function facesToNumberedCells(input: Mesh, context: Reporter): Mesh {
  const mesh = facesToCells(input, context), count = cellCount(input);
  if (cellCount(mesh) === count) return mesh;
  const fields = mesh.fields.map((field) => {
    if (field.role !== "id" || field.location !== "cell" || field.components !== 1) return field;
    if (Array.isArray(field.values)) return field;
    const values = Float64Array.from<number | bigint>(field.values, Number);
    let last = values.reduce((max, id) => Math.max(max, id), 0);
    for (let cell = count; cell < values.length; cell++) values[cell] = ++last;
    return { ...field, values };
  });
  return { ...mesh, fields };
}

/** Reports what sets lose in a format that gives them only a name and members. */
export function loseValuesAndCodes(sets: readonly MeshSet[], context: Reporter): void {
  loseOfSets("the values", sets.filter((set) => set.values?.length), context);
  loseOfSets("the code", sets.filter((set) => set.code !== undefined), context);
}

/** The cells of a set that lie on faces of the cells of the highest dimension give way to a set of those faces. */
export function absorbBoundaryCells(mesh: Mesh, context: Reporter): Mesh {
  const groups = mesh.sets.filter((set) => set.kind === "cell"), parts = cellsToFaces(mesh, groups);
  if (parts.every(({ faces }) => faces.members.length === 0)) return mesh;
  context.warn("the cells that mark a boundary are written as sets of faces");
  const isAbsorbed = new Uint8Array(cellCount(mesh)), sets = mesh.sets.filter((set) => set.kind !== "cell");
  parts.forEach(({ faces, rest }, i) => {
    for (const cell of groups[i].members) isAbsorbed[cell] = 1;
    for (const cell of rest.members) isAbsorbed[cell] = 0;
    if (faces.members.length > 0) sets.push(faces);
    if (faces.members.length === 0 || rest.members.length > 0) sets.push(rest);
  });
  return keepCells({ ...mesh, sets }, (_, cell) => !isAbsorbed[cell]);
}
