import { sequence } from "../arrays/arrays.ts";
import { CellFaces, groupFaces } from "./cell_faces.ts";
import { CellType, cellTypeName, isVolume, polygonType, shapeOf } from "../mesh/cell_types.ts";
import { countTypes } from "../mesh/cells.ts";
import { DerivedCells, MovedSet } from "./child_cells.ts";
import { plural, quote, type Reporter } from "../errors.ts";
import { cellCount, memberCount, type Mesh, type MeshSet, NO_INDEX, pointCount } from "../mesh/mesh.ts";
import { isGhostField, Presence, presenceOf } from "../mesh/ghosts.ts";
import { keepCells, renumber } from "./renumber.ts";

/**
 * The mesh with only plain points, lines and surfaces, for the formats that hold no more.
 *
 * A volume cell gives way to those of its faces that no other shares, wound outward. Where the mesh already has a
 * surface cell on such a face, that cell stands for it. Curved cells keep their corners, and pixels become quads.
 * Fields and sets follow, and sets of the faces of volumes become sets of cells. Points that lose all their cells go.
 * Ghost and hidden cells are left out, and so are the faces that touch a ghost. Cells of unknown type stay, and a mesh
 * with nothing to change is returned as it is.
 */
export function toSurface(mesh: Mesh, context: Pick<Reporter, "lose">): Mesh {
  const presence = presenceOf(mesh),
    surface = presence ? shownSurface(mesh, presence, context) : flatCells(mesh, context);
  if (surface === mesh) return mesh;
  const isDropped = new Uint8Array(pointCount(mesh));
  for (const point of mesh.cells.indices) isDropped[point] = 1;
  for (const point of surface.cells.indices) isDropped[point] = 0;
  if (!isDropped.includes(1)) return surface;
  return renumber(surface, { points: sequence(isDropped.length).filter((point) => !isDropped[point]) });
}

/** The mesh without its ghost and hidden cells, and then without their marks. The points all stay. */
export function withoutGhosts(mesh: Mesh, context: Pick<Reporter, "lose">): Mesh {
  const presence = presenceOf(mesh);
  if (!presence) return mesh;
  reportGhosts(presence, context);
  return withoutMarks(keepCells(mesh, (_, cell) => presence[cell] === Presence.shown));
}

/** The ghosts go last, once they have covered the faces of their neighbours. */
function shownSurface(mesh: Mesh, presence: Uint8Array, context: Pick<Reporter, "lose">): Mesh {
  reportGhosts(presence, context);
  const flat = flatCells(keepCells(mesh, (_, cell) => presence[cell] !== Presence.absent), context);
  return withoutMarks(withoutGhosts(flat, { lose(): void {} }));
}

function reportGhosts(presence: Uint8Array, context: Pick<Reporter, "lose">): void {
  const count = presence.reduce((sum, kind) => sum + +(kind !== Presence.shown), 0);
  context.lose(`${plural(count, "ghost or hidden cell is", "ghost or hidden cells are")} left out`);
}

function withoutMarks(mesh: Mesh): Mesh {
  return { ...mesh, fields: mesh.fields.filter((field) => !isGhostField(field)) };
}

function flatCells(mesh: Mesh, context: Pick<Reporter, "lose">): Mesh {
  const counts = countTypes(mesh.cells.types);
  const count = (test: (type: number) => boolean): number => counts.reduce((sum, n, type) => sum + n * +test(type), 0);
  const volumes = count(isVolume), curved = count(isCurved);
  if (volumes + curved + counts[CellType.pixel] === 0) return mesh;
  if (volumes > 0) context.lose(`only the boundary of the ${plural(volumes, "volume cell")} is kept`);
  if (curved > 0) context.lose(`only the corners of the ${plural(curved, "curved cell")} are kept`);

  const boundary = new Boundary(mesh), result = boundary.cut(context).applyTo(mesh);
  const sets = result.sets.flatMap((set) => set.kind === "face" ? boundary.moveFaces(set, context) : set);
  return { ...result, sets };
}

function isCurved(type: number): boolean {
  return type === CellType.quadraticPolygon || (shapeOf(type)?.linear ?? type) !== type;
}

/** Finds the faces that one volume alone has, and makes cells of them. */
class Boundary {
  readonly #mesh: Mesh;
  readonly #faces: CellFaces;
  readonly #firstFaces: Uint32Array;
  readonly #groups: Uint32Array;
  /** For each group: how many volumes have it, up to 2. */
  readonly #sharers: Uint8Array;
  /** For each group: the new cell that shows it, or NO_INDEX. */
  readonly #shownBy: Uint32Array;
  /** For each group that a surface cell lies on: the one volume that has it. */
  readonly #covered = new Map<number, number>();
  /** For each old cell: its first new cell, and whether that is turned over. */
  readonly #children: Uint32Array;
  readonly #isTurned: Uint8Array;

  constructor(mesh: Mesh) {
    const { types } = mesh.cells;
    this.#mesh = mesh;
    this.#faces = new CellFaces(mesh);
    this.#children = new Uint32Array(types.length);
    this.#isTurned = new Uint8Array(types.length);
    const { firstFaces, groups } = groupFaces(mesh);
    this.#firstFaces = firstFaces;
    this.#groups = groups;
    const sharers = this.#sharers = new Uint8Array(groups.length);
    this.#shownBy = new Uint32Array(groups.length).fill(NO_INDEX);
    const owners = new Uint32Array(groups.length);
    for (let cell = 0; cell < types.length; cell++) {
      for (let face = firstFaces[cell]; isVolume(types[cell]) && face < firstFaces[cell + 1]; face++) {
        if (sharers[groups[face]] < 2) sharers[groups[face]]++;
        owners[groups[face]] = cell;
      }
    }
    for (let cell = 0; cell < types.length; cell++) {
      if (isVolume(types[cell]) || firstFaces[cell] === firstFaces[cell + 1]) continue;
      const group = groups[firstFaces[cell]];
      if (sharers[group] === 1) this.#covered.set(group, owners[group]);
    }
  }

  /** The new cells, in the order of the old. */
  cut(context: Pick<Reporter, "lose">): DerivedCells {
    const { types, offsets } = this.#mesh.cells, cells = new DerivedCells();
    for (let cell = 0; cell < cellCount(this.#mesh); cell++) {
      const type = types[cell], hasFaces = this.#firstFaces[cell] < this.#firstFaces[cell + 1];
      const size = offsets[cell + 1] - offsets[cell];
      this.#children[cell] = cells.count;
      if (hasFaces && isVolume(type)) this.#cutVolume(cell, cells);
      else if (hasFaces) this.#cutSurface(cell, cells);
      else if (isVolume(type) || size < (shapeOf(type)?.corners ?? 0)) {
        this.#children[cell] = NO_INDEX;
        context.lose(`cells of the type ${cellTypeName(type)} whose faces are not known are left out`);
      } else {
        for (let k = 0; k < (isCurved(type) ? 2 : size); k++) cells.node(offsets[cell] + k);
        cells.closeFrom(cell, isCurved(type) ? CellType.line : type);
      }
    }
    return cells;
  }

  /** A set of faces after the cut: the faces of volumes as cells, and the edges of surfaces still as faces. */
  moveFaces(set: MeshSet, context: Pick<Reporter, "lose">): MeshSet[] {
    const { types, offsets } = this.#mesh.cells, cells = new MovedSet(set, "cell"), edges = new MovedSet(set, "face");
    for (let row = 0; row < memberCount(set); row++) {
      const cell = set.members[2 * row], face = set.members[2 * row + 1], type = types[cell];
      if (this.#children[cell] === NO_INDEX) continue;
      if (isVolume(type)) {
        const shown = this.#shownBy[this.#groups[this.#firstFaces[cell] + face]];
        if (shown !== NO_INDEX) cells.add(row, shown);
        else context.lose(`set ${quote(set.name)} loses the faces that lie inside the volume`);
      } else {
        const size = shapeOf(type)!.corners || offsets[cell + 1] - offsets[cell];
        edges.add(row, this.#children[cell], this.#isTurned[cell] ? size - 1 - face : face);
      }
    }
    const moved = [cells.finish(), edges.finish()], filled = moved.filter((part) => part.members.length > 0);
    return filled.length > 0 ? filled : [moved[0]];
  }

  #cutVolume(cell: number, cells: DerivedCells): void {
    const faces = this.#faces, first = this.#firstFaces[cell];
    for (let face = 0, isLoaded = false; first + face < this.#firstFaces[cell + 1]; face++) {
      const group = this.#groups[first + face];
      if (this.#sharers[group] !== 1 || this.#covered.has(group)) continue;
      if (!isLoaded) {
        faces.load(cell);
        faces.windOutward();
        isLoaded = true;
      }
      const size = faces.starts.values[face + 1] - faces.starts.values[face];
      if (size >= 3) this.#show(cell, face, polygonType(size), cells);
    }
  }

  #cutSurface(cell: number, cells: DerivedCells): void {
    const faces = this.#faces, group = this.#groups[this.#firstFaces[cell]], volume = this.#covered.get(group);
    let from = -1, to = -1;
    if (volume !== undefined) {
      faces.load(volume);
      faces.windOutward();
      const start =
        faces.starts.values[this.#groups.indexOf(group, this.#firstFaces[volume]) - this.#firstFaces[volume]];
      [from, to] = [faces.point(start), faces.point(start + 1)];
    }
    faces.load(cell);
    for (let k = 0, size = faces.corners.length; k < size; k++) {
      if (faces.point(k) === to && faces.point((k + 1) % size) === from) this.#isTurned[cell] = 1;
    }
    if (this.#isTurned[cell]) faces.reverse(0);
    const { corners } = shapeOf(this.#mesh.cells.types[cell])!;
    this.#show(cell, 0, polygonType(corners), cells);
  }

  /** Makes a new cell of a face of the loaded cell. */
  #show(cell: number, face: number, type: number, cells: DerivedCells): void {
    const { starts, corners } = this.#faces;
    this.#shownBy[this.#groups[this.#firstFaces[cell] + face]] = cells.count;
    for (let at = starts.values[face]; at < starts.values[face + 1]; at++) cells.node(corners.values[at]);
    cells.closeFrom(cell, type);
  }
}
