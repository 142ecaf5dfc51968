// What `info` shows of a file.

import { typeOf } from "../arrays/arrays.ts";
import { cellTypeName } from "./cell_types.ts";
import { censusOf } from "./cells.ts";
import { surveyPoints } from "./grids.ts";
import { type Field, type Grid, memberCount, type Mesh, type MeshSet, pointCount, type Quantized } from "./mesh.ts";
import { boundsOf } from "../arrays/ranges.ts";

/** A field, without its values. */
export interface FieldSummary extends Pick<Field, "name" | "location" | "components" | "role" | "quantized"> {
  /** A number type, or `"string"`. */
  type: string;
  /** The least and the greatest finite value, if there is any. */
  range?: number[];
}

/** A set, without its members. */
export interface SetSummary extends Pick<MeshSet, "name" | "kind" | "role" | "code"> {
  /** The number of members. */
  count: number;
}

/** A stored array of a container. */
export interface SectionSummary {
  /** What it holds. An `order` is a stored permutation; `meta` is sets and attachments. */
  role: "cells" | "points" | "field" | "order" | "meta";
  /** The name of the array. */
  name: string;
  /** Of a field: where its rows are. */
  location?: Field["location"];
  /** The name of the codec. */
  codec: string;
  /** The time step that holds it. */
  step: number;
  /** The size of its payload. */
  bytes: number;
  /** The size of the array that it decodes to. */
  rawBytes: number;
}

/** An animation of a scene. */
export interface AnimationSummary {
  /** Its name. */
  name?: string;
  /** The number of properties that it moves. */
  channels: number;
  /** The number of keyframes, in all its tracks together. */
  keyframes: number;
  /** The time of the last keyframe. */
  seconds: number;
  /** The size of its times and values, before they are compressed. */
  bytes: number;
}

/** An image of a scene. */
export interface ImageSummary {
  /** Its name, or that of its file. */
  name?: string;
  /** Its media type. */
  type?: string;
  /** Its size. Absent if only its name is known. */
  bytes?: number;
}

/** What a scene holds beside its geometry. */
export interface SceneSummary {
  /** The number of nodes. */
  nodes: number;
  /** The number of meshes, each of which any number of nodes may show. */
  meshes: number;
  /** The number of materials. */
  materials: number;
  /** The number of skins. */
  skins: number;
  /** The animations. */
  animations: AnimationSummary[];
  /** The images. */
  images: ImageSummary[];
}

/** A file, described by one of its time steps. */
export interface MeshSummary {
  /** The name of the file's format. */
  format: string;
  /** The number of time steps. */
  steps: number;
  /** The time of each step that was looked at, or null where it has none. */
  times: (number | null)[];
  /** The file's title line. */
  title?: string;
  /** Present for a structured grid. */
  grid?: Grid;
  /** The number of points. */
  points: number;
  /** The number type of the coordinates. */
  pointType: string;
  /** The least and the greatest finite x, then y, then z. Of a scene: with its parts in their places. */
  bounds?: number[];
  /** Present for a glTF scene. */
  scene?: SceneSummary;
  /** Present if the points were rounded. */
  quantized?: Quantized;
  /** The number of cells. */
  cells: number;
  /** The number of cells of each type, by its name. */
  cellTypes: Record<string, number>;
  /** The fields. */
  fields: FieldSummary[];
  /** The sets. */
  sets: SetSummary[];
  /** Where the bytes of a container go. Empty for other formats. */
  sections: SectionSummary[];
  /** If one step of a container's several was asked for, the bytes that it takes with its description. */
  stepBytes?: number;
  /** Set by a format's own `summarize` where an attachment may have more to say, for which the mesh is then read. */
  isPartial?: boolean;
}

/** The counts of a summary, from each cell type that occurs and how often. */
export function summarizeCells(census: readonly [number, number][]): Pick<MeshSummary, "cells" | "cellTypes"> {
  return {
    cells: census.reduce((sum, [, count]) => sum + count, 0),
    cellTypes: Object.fromEntries(census.map(([type, count]) => [cellTypeName(type), count])),
  };
}

/** The summary of a file, from one of its steps. */
export function summarizeMesh(mesh: Mesh, format: string, steps: number): MeshSummary {
  const { title, grid, quantized, time = null } = mesh, { type, range } = surveyPoints(mesh);
  return {
    format,
    steps,
    times: [time],
    title,
    grid,
    points: pointCount(mesh),
    pointType: type,
    bounds: range,
    quantized,
    ...summarizeCells(censusOf(mesh.cells)),
    fields: mesh.fields.map(({ name, location, components, role, values, quantized }) => {
      const [type, range] = Array.isArray(values) ? ["string"] : [typeOf(values), boundsOf(values, 1)];
      return { name, location, type, components, role, range, quantized };
    }),
    sets: mesh.sets.map((set) => {
      const { name, kind, role, code } = set;
      return { name, kind, role, code, count: memberCount(set) };
    }),
    sections: [],
  };
}

/** Where the bytes of a container go: each array summed over the steps, then what is left of `size`. */
export function breakdown(
  sections: readonly SectionSummary[],
  size: number,
): Pick<SectionSummary, "role" | "name" | "codec" | "bytes">[] {
  const rows = new Map<string, ReturnType<typeof breakdown>[number]>();
  const fields = sections.filter(({ role }) => role === "field");
  const places = new Map(fields.map(({ name, location }) => [name, location]));
  const shared = new Set(fields.filter(({ name, location }) => places.get(name) !== location).map(({ name }) => name));
  for (const { role, name: own, location, codec, bytes } of sections) {
    const name = location && shared.has(own) ? `${own} (${location})` : own;
    const key = JSON.stringify([role, name, codec]);
    rows.set(key, { role, name, codec, bytes: bytes + (rows.get(key)?.bytes ?? 0) });
    size -= bytes;
  }
  return [...rows.values(), { role: "meta", name: "description", codec: "", bytes: size }];
}
