// A mesh in the order that OpenFOAM demands: the inner faces by their owner and then their neighbour, each pointing to
// the higher cell; then the faces of the boundary, patch by patch.

import {
  asRecord,
  asText,
  cellCount,
  CellFaces,
  CellType,
  groupFaces,
  List,
  loseOfSets,
  type Mesh,
  type MeshSet,
  NO_INDEX,
  plural,
  type Reporter,
  sequence,
  shapeOf,
} from "../../plugin.ts";

/** A zone of faces. A face is flipped if the zone's side of it is the neighbour's. */
export interface FaceZone {
  set: MeshSet;
  faces: Uint32Array;
  flips: Uint8Array;
}

export interface PolyMesh {
  offsets: Uint32Array;
  indices: Uint32Array;
  owners: Uint32Array;
  neighbours: Uint32Array;
  patches: { set: MeshSet; count: number }[];
  faceZones: FaceZone[];
  /** The sets of volumes, which are numbered among themselves. */
  cellZones: MeshSet[];
}

/** The name that OpenFOAM's own converters give the rest of the boundary. */
const REST = "defaultFaces";

export function arrange(mesh: Mesh, context: Reporter): PolyMesh {
  return new Arranger(mesh, context).arrange();
}

/** A side is a face as one cell has it. Sides are numbered as {@linkcode groupFaces} does. */
class Arranger {
  readonly #mesh: Mesh;
  readonly #context: Reporter;
  readonly #firstSides: Uint32Array;
  readonly #groups: Uint32Array;
  /** The points of each side. Those of a volume are wound outward. */
  readonly #rings = new List("uint32");
  readonly #starts: Uint32Array;
  /** For each cell and for each side, the number of its volume, or NO_INDEX. */
  readonly #volumeOfCell: Uint32Array;
  readonly #volumeOfSide: Uint32Array;
  /** For each group, the first side of a volume in it. */
  readonly #leaders: Uint32Array;
  /** For the side of a volume, that of the volume across it, or NO_INDEX on the boundary. */
  readonly #twins: Uint32Array;
  readonly #isOfPolyhedron: Uint8Array;

  constructor(mesh: Mesh, context: Reporter) {
    this.#mesh = mesh;
    this.#context = context;
    ({ firstFaces: this.#firstSides, groups: this.#groups } = groupFaces(mesh));
    const count = this.#groups.length, none = (length: number): Uint32Array => new Uint32Array(length).fill(NO_INDEX);
    this.#starts = new Uint32Array(count + 1);
    this.#isOfPolyhedron = new Uint8Array(count);
    this.#volumeOfCell = none(cellCount(mesh));
    [this.#volumeOfSide, this.#leaders, this.#twins] = [none(count), none(count), none(count)];
    this.#loadSides();
  }

  arrange(): PolyMesh {
    const { sets, cells: { types } } = this.#mesh, twins = this.#twins, volumes = this.#volumeOfSide;
    const isUsed = this.#volumeOfCell.map((volume) => Number(volume !== NO_INDEX));
    const marked = sets.filter(({ kind }) => kind !== "point").map((set) => ({ set, ...this.#sidesOf(set, isUsed) }));
    const unused = types.length - isUsed.reduce((sum, used) => sum + used, 0);
    if (unused > 0) this.#context.lose(`openfoam cannot hold ${plural(unused, "cell")} without a volume`);
    this.#openBaffles(marked.filter(({ set }) => set.kind === "cell" && set.role === "boundary"));

    const order = new List("uint32"), faceOf = new Uint32Array(twins.length).fill(NO_INDEX);
    const add = (side: number): void => {
      faceOf[side] = order.length;
      if (twins[side] !== NO_INDEX) faceOf[twins[side]] = order.length;
      order.push(side);
    };
    for (let cell = 0; cell < types.length; cell++) {
      const owned: number[] = [];
      for (let side = this.#firstSides[cell]; side < this.#firstSides[cell + 1]; side++) {
        if (twins[side] !== NO_INDEX && twins[side] > side) owned.push(side);
      }
      owned.sort((a, b) => twins[a] - twins[b]).forEach(add);
    }
    const neighbours = order.finish().map((side) => volumes[twins[side]]), patches: PolyMesh["patches"] = [];
    const addPatch = (set: MeshSet, sides: Uint32Array): void => {
      const start = order.length;
      for (const side of sides) if (faceOf[side] === NO_INDEX) add(side);
      patches.push({ set, count: order.length - start });
    };
    const zones = marked.filter(({ set, sides }) => {
      const zone = asText(asRecord(set.extras?.openfoam).zone),
        isFree = (side: number): boolean => faceOf[side] === NO_INDEX;
      if (zone) return zone === "face";
      const isPatch = sides.some(isFree) || (set.members.length === 0 && set.role === "boundary");
      const isZone = !sides.every(isFree);
      if (isPatch) addPatch(set, sides);
      return isZone;
    });
    const rest = sequence(twins.length).filter((side) => volumes[side] !== NO_INDEX && faceOf[side] === NO_INDEX);
    if (rest.length > 0) {
      this.#context.warn(`the faces of the boundary that are in no set become the patch "${REST}"`);
      addPatch({ name: REST, kind: "face", members: new Uint32Array(0) }, rest);
    }
    const faceZones = zones.map(({ set, sides, against }) => ({
      set,
      faces: sides.map((side) => faceOf[side]),
      flips: Uint8Array.from(sides, (side, i) => against[i] ^ Number(order.values[faceOf[side]] !== side)),
    }));
    const cellZones = this.#cellZones(new Set([...patches, ...faceZones].map(({ set }) => set)));
    return { ...this.#facesOf(order.finish()), neighbours, patches, faceZones, cellZones };
  }

  #loadSides(): void {
    const mesh = this.#mesh, { types } = mesh.cells, faces = new CellFaces(mesh), twins = this.#twins;
    for (let cell = 0, side = 0, volumes = 0; cell < types.length; cell++) {
      const count = faces.load(cell), starts = faces.starts.values;
      let rings = 0;
      for (let face = 0; face < count; face++) rings += Number(starts[face + 1] - starts[face] >= 3);
      const volume = this.#volumeOfCell[cell] = rings > 1 ? volumes++ : NO_INDEX;
      // A cell that OpenFOAM had inverted is a fault of the mesh, and turning it would tear it from its neighbours.
      if (rings > 1 && !mesh.extras.openfoam) faces.windOutward();
      for (let face = 0; face < count; face++, side++) {
        for (let at = starts[face]; at < starts[face + 1]; at++) this.#rings.push(faces.point(at));
        this.#starts[side + 1] = this.#rings.length;
        if (volume === NO_INDEX || starts[face + 1] - starts[face] < 3) continue;
        this.#volumeOfSide[side] = volume;
        this.#isOfPolyhedron[side] = Number(types[cell] === CellType.polyhedron);
        const leader = this.#leaders[this.#groups[side]];
        if (leader === NO_INDEX) this.#leaders[this.#groups[side]] = side;
        else if (twins[leader] === NO_INDEX && this.#volumeOfSide[leader] !== volume) {
          twins[twins[side] = leader] = side;
        } else this.#context.warn("more than two cells share a face, so OpenFOAM will not accept the mesh");
      }
    }
  }

  /** The sides of volumes that a set names or lies on, and whether it is wound against each. */
  #sidesOf({ kind, members }: MeshSet, isUsed: Uint32Array): { sides: Uint32Array; against: Uint8Array } {
    const sides = new List("uint32"), against = new List("uint8"), firsts = this.#firstSides;
    for (let at = 0; at < members.length; at++) {
      const cell = members[at], own = firsts[cell] + (kind === "face" ? members[++at] : 0);
      if (own >= firsts[cell + 1] || (this.#volumeOfCell[cell] !== NO_INDEX) !== (kind === "face")) continue;
      let side = kind === "face" ? own : this.#leaders[this.#groups[own]];
      if (side === NO_INDEX || this.#volumeOfSide[side] === NO_INDEX) continue;
      if (this.#twins[side] !== NO_INDEX && !this.#isAlike(own, side)) side = this.#twins[side];
      sides.push(side);
      against.push(Number(!this.#isAlike(own, side)));
      isUsed[cell] = 1;
      if (kind === "cell" && this.#isAlike(own, side)) this.#startAs(own, side);
    }
    return { sides: sides.finish(), against: against.finish() };
  }

  #ring(side: number): Uint32Array {
    return this.#rings.values.subarray(this.#starts[side], this.#starts[side + 1]);
  }

  /** Whether two sides of one face are wound the same way. */
  #isAlike(a: number, b: number): boolean {
    const ring = this.#ring(a), other = this.#ring(b);
    return other[(other.indexOf(ring[0]) + 1) % other.length] === ring[1];
  }

  /** Coupled patches are matched by the first point of each face, so a side starts where the cell on it does. */
  #startAs(own: number, side: number): void {
    if (this.#ring(own).length === this.#ring(side).length) this.#ring(side).set(this.#ring(own));
  }

  /** A face that boundaries cover from both sides is a thin wall: two faces, with no way between. */
  #openBaffles(boundaries: readonly { sides: Uint32Array }[]): void {
    const twins = this.#twins, isCovered = new Uint8Array(twins.length);
    for (const { sides } of boundaries) {
      for (const side of sides) {
        isCovered[side] = 1;
        if (twins[side] !== NO_INDEX && isCovered[twins[side]]) twins[side] = twins[twins[side]] = NO_INDEX;
      }
    }
  }

  #facesOf(order: Uint32Array): Pick<PolyMesh, "offsets" | "indices" | "owners"> {
    const offsets = new Uint32Array(order.length + 1), indices = new List("uint32"), rings = this.#rings.values;
    order.forEach((side, face) => {
      // A polyhedron has the very rings of its faces, and so is asked first.
      const twin = this.#twins[side], isTurned = !this.#isOfPolyhedron[side] && this.#isOfPolyhedron[twin] === 1;
      const start = this.#starts[isTurned ? twin : side], size = this.#starts[(isTurned ? twin : side) + 1] - start;
      for (let k = 0; k < size; k++) indices.push(rings[start + (isTurned && k > 0 ? size - k : k)]);
      offsets[face + 1] = indices.length;
    });
    return { offsets, indices: indices.finish(), owners: order.map((side) => this.#volumeOfSide[side]) };
  }

  /** `written` has the sets that are patches or zones of faces. */
  #cellZones(written: ReadonlySet<MeshSet>): MeshSet[] {
    const { sets, cells: { types } } = this.#mesh, zones: MeshSet[] = [], lost: MeshSet[] = [];
    for (const set of sets.filter(({ kind }) => kind !== "point")) {
      const members = (set.kind === "cell" ? set.members : new Uint32Array(0))
        .map((cell) => this.#volumeOfCell[cell]).filter((volume) => volume !== NO_INDEX);
      if (members.length > 0 || (set.members.length === 0 && !written.has(set))) zones.push({ ...set, members });
      else if (!written.has(set)) lost.push(set);
    }
    loseOfSets("all its members, which are not volumes or their faces", lost, this.#context);
    if (types.some((type) => shapeOf(type)?.dimension === 3 && shapeOf(type)!.linear !== type)) {
      this.#context.lose("openfoam holds only the corners of curved cells");
    }
    const lastVolume = this.#volumeOfCell.findLastIndex((volume) => volume !== NO_INDEX);
    if (lastVolume >= 0 && this.#volumeOfCell[lastVolume] !== lastVolume) {
      this.#context.lose("openfoam lists the boundary last, so the order of the cells changes");
    }
    return zones;
  }
}
