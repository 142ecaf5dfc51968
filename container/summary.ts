// What a container says of itself, read without decoding any array.

import { checkStep } from "../core/plugins/format.ts";
import type { Source } from "../core/bytes/source.ts";
import type { Quantized } from "../core/mesh/mesh.ts";
import { type MeshSummary, type SectionSummary, summarizeCells } from "../core/mesh/summary.ts";
import { Catalog, type CatalogSettings } from "./catalog.ts";
import { type Description, piecesOf } from "./description.ts";
import { byteSize, fieldKeys, locationIn } from "./slots.ts";
import { isVersion1 } from "./version1.ts";

/** The words that the least scene has take more than this. */
const MIN_SCENE_BYTES = 100;

/** The summary of one step, with the sections and the largest errors of that step or, if none is given, of all. */
export function summarizeContainer(source: Source, settings: CatalogSettings, step?: number): MeshSummary {
  const catalog = new Catalog(source, settings), sections: SectionSummary[] = [];
  checkStep(step ?? 0, catalog.length);
  const times: (number | null)[] = [], bounds = new Map<string, Quantized>();
  for (let index = step ?? 0; index < (step === undefined ? catalog.length : step + 1); index++) {
    const { record, entries } = catalog.step(index);
    times.push(record.time ?? null);
    const keys = ["points", ...fieldKeys(record.fields)];
    [record.points, ...record.fields ?? []].forEach(({ quantized }, i) => {
      if (quantized && quantized.error > (bounds.get(keys[i])?.error ?? -1)) bounds.set(keys[i], quantized);
    });
    for (const { key, role, name, part, section } of entries.values()) {
      if (typeof section === "number") continue;
      const total = (place: 1 | 2): number => piecesOf(section).reduce((sum, piece) => sum + piece[place], 0);
      const common = { name, ...role === "field" && { location: locationIn(key) }, codec: section[0], step: index };
      sections.push({ role, ...common, bytes: total(1), rawBytes: byteSize(part) });
      if (total(2) > 0) sections.push({ role: "order", ...common, bytes: total(2), rawBytes: 0 });
    }
  }
  const { record } = catalog.step(step ?? 0), { points, cells, fields = [], sets = [], grid, title } = record;
  const keys = fieldKeys(fields);
  return {
    format: "mpk",
    steps: catalog.length,
    times,
    title,
    grid,
    points: points.length / 3,
    pointType: points.type,
    bounds: points.range,
    quantized: bounds.get("points"),
    ...summarizeCells(cells.census),
    fields: fields.map(({ name, location, type, components, role, range }, i) => {
      return { name, location, type, components, role, range, quantized: bounds.get(keys[i]) };
    }),
    sets: sets.map(({ name, kind, role, code, count }) => ({ name, kind, role, code, count })),
    sections,
    ...(record.scene || isVersion1(source) && looksLikeScene(record)) && { isPartial: true },
    ...step !== undefined && catalog.length > 1 && { stepBytes: catalog.step(step).size },
  };
}

/** Version 1 does not say whether its attachments are a scene. */
function looksLikeScene({ points, fields = [], sets, grid, title, meta = 0 }: Description): boolean {
  const isOfGltf = ({ name }: { name: string }): boolean => /^(gltf:|target \d|_|[A-Z\d_]+$)/.test(name);
  return meta >= MIN_SCENE_BYTES && points.type === "float32" && !sets && !grid && !title && fields.every(isOfGltf);
}
