// A polyMesh: faces with their owners and neighbours, the patches that the boundary is cut into, and zones.

import {
  type Attachment,
  type Cells,
  joinCells,
  List,
  MeshError,
  type MeshSet,
  NO_INDEX,
  plural,
  quote,
  sequence,
} from "../../plugin.ts";
import { cellsOfFaces, cellsOfSides, type Faces } from "../shared/face_meshes.ts";
import type { CaseFiles } from "./case_files.ts";
import { type Dictionary, isTrue, type Item, wordOf } from "./foam_file.ts";
import { COUPLING } from "./kinds.ts";

export interface Patch {
  name: string;
  /** The names by which a field may give its condition, after its own. */
  groups: string[];
  /** Its first cell in the mesh. */
  first: number;
  count: number;
}

/** A mesh but for its points. The faces of patches, then those of zones, follow the volumes as cells. */
export interface Topology {
  cells: Cells;
  sets: MeshSet[];
  attachments: Attachment[];
  patches: Patch[];
  pointCount: number;
  volumeCount: number;
  /** For each cell after the volumes, the volume behind it. */
  behind: Uint32Array;
}

/** `pathOf` finds each file of the mesh. */
export function readTopology(files: CaseFiles, pathOf: (name: string) => string, pointCount: number): Topology {
  const faces = readFaces(files, pathOf, pointCount), { owners, neighbours } = faces;
  const highest = (most: number, cell: number): number => cell === NO_INDEX ? most : Math.max(most, cell);
  const volumeCount = neighbours.reduce(highest, owners.reduce(highest, -1)) + 1;
  const volumes = cellsOfFaces(faces, volumeCount, 3, pointCount);
  const sets: MeshSet[] = [], attachments: Attachment[] = [], patches: Patch[] = [], sides = new List("uint32");
  const inner = neighbours.findLastIndex((cell) => cell !== NO_INDEX) + 1;

  const each = (name: string, read: (name: string, entries: Dictionary, fault: Fault) => void): void => {
    const file = pathOf(name);
    for (
      const [item, entries] of name === "boundary" || files.has(file) ? files.read(file, (f) => f.namedList()) : []
    ) {
      read(item, entries, (reason) => new MeshError(`${quote(item)} ${reason}`, { file }));
    }
  };
  each("boundary", (name, entries, fault) => {
    const [start, count] = ["startFace", "nFaces"].map((key) => Number(wordOf(entries, key)));
    if (start !== inner + sides.length || !Number.isInteger(count) || count < 0 || start + count > owners.length) {
      throw fault(`must have nFaces, and start at face ${inner + sides.length} of ${owners.length}`);
    }
    const first = volumeCount + sides.length, type = wordOf(entries, "type") ?? "patch";
    for (let face = start; face < start + count; face++) sides.push(2 * face);
    const groups = (entries.get("inGroups")?.items ?? []).flat().filter((item) => typeof item === "string");
    patches.push({ name, groups: [...groups, type], first, count });
    const members = sequence(count).map((i) => first + i), openfoam = { type, entries: textOf(entries) };
    sets.push({ name, kind: "cell", members, role: "boundary", extras: { openfoam } });
    if (/^(cyclic|cyclicSlip|processor|processorCyclic)$/.test(type)) {
      attachments.push({ kind: COUPLING, name, data: type, positional: true });
    }
  });
  if (inner + sides.length < owners.length) {
    throw new MeshError(`the patches end at face ${inner + sides.length} of ${owners.length}`, {
      file: pathOf("boundary"),
    });
  }
  for (const [kind, count] of [["cell", volumeCount], ["face", owners.length], ["point", pointCount]] as const) {
    each(`${kind}Zones`, (name, entries, fault) => {
      let members = labelsOf(entries, `${kind}Labels`, count, fault);
      if (kind === "face") {
        const flips = listOf(entries, "flipMap");
        members = members.map((face, i) => {
          const isFlipped = flips[i] === 1 || isTrue(flips[i] as Item);
          if (face >= inner && !isFlipped) return volumeCount + face - inner;
          sides.push(2 * face + Number(isFlipped));
          return volumeCount + sides.length - 1;
        });
      }
      sets.push({ name, kind: kind === "point" ? kind : "cell", members, extras: { openfoam: { zone: kind } } });
    });
  }
  const behind = sides.finish().map((side) => (side & 1 && side >>> 1 < inner ? neighbours : owners)[side >>> 1]);
  const cells = joinCells([volumes, cellsOfSides(faces, sides.finish())]);
  return { cells, sets, attachments, patches, pointCount, volumeCount, behind };
}

type Fault = (reason: string) => MeshError;

function readFaces(files: CaseFiles, pathOf: (name: string) => string, pointCount: number): Faces {
  const { offsets, indices } = files.read(pathOf("faces"), (file) => file.faces()), count = offsets.length - 1;
  const [owners, listed] = ["owner", "neighbour"].map((name) => files.read(pathOf(name), (file) => file.labels()));
  const fault = (name: string, reason: string): MeshError => new MeshError(reason, { file: pathOf(name) });
  if (offsets[0] !== 0 || offsets[count] !== indices.length) throw fault("faces", "the offsets do not fit the points");
  if (owners.length !== count) throw fault("owner", `it lists ${plural(owners.length, "face")} of ${count}`);
  if (listed.length > count) throw fault("neighbour", `it lists ${listed.length} faces of ${count}`);
  // Old releases list a neighbour of -1 for each face of the boundary.
  const neighbours = new Uint32Array(count).fill(NO_INDEX);
  neighbours.set(listed);
  for (let face = 0; face < count; face++) {
    const end = offsets[face + 1];
    if (end < offsets[face] + 3 || end > indices.length) throw fault("faces", `face ${face} has no ring of 3 points`);
    for (let at = offsets[face]; at < end; at++) {
      if (indices[at] < pointCount) continue;
      throw fault("faces", `face ${face} uses point ${indices[at]}, but the mesh has ${plural(pointCount, "point")}`);
    }
    if (owners[face] === NO_INDEX) throw fault("owner", `face ${face} has no owner`);
    if (face > 0 && neighbours[face] !== NO_INDEX && neighbours[face - 1] === NO_INDEX) {
      throw fault("neighbour", `face ${face - 1} has no neighbour, though a later one has`);
    }
  }
  return { offsets, indices, owners, neighbours };
}

/** A patch's entries but for those that the writer makes itself. */
function textOf(entries: Dictionary): string {
  return [...entries].filter(([key]) => !["type", "nFaces", "startFace"].includes(key))
    .map(([key, { items, text }]) => `${key} ${text()}${items.at(-1) instanceof Map ? "" : ";"}`).join("\n");
}

function listOf(entries: Dictionary, key: string): ArrayLike<Item | number> {
  const last = entries.get(key)?.items.at(-1);
  return typeof last === "object" && !(last instanceof Map) ? last : [];
}

function labelsOf(entries: Dictionary, key: string, count: number, fault: Fault): Uint32Array {
  if (!entries.has(key)) throw fault(`has no ${key}`);
  return Uint32Array.from(listOf(entries, key), (item) => {
    const label = typeof item === "object" ? NaN : Number(item);
    if (Number.isInteger(label) && label >= 0 && label < count) return label;
    throw fault(`has ${label} in its ${key}, but the mesh has ${count}`);
  });
}
