// A summary as text for the terminal.

import { plural } from "../core/errors.ts";
import type { Quantized } from "../core/mesh/mesh.ts";
import type { MeshSummary, SceneSummary } from "../core/mesh/summary.ts";
import { breakdown } from "../core/mesh/summary.ts";
import { bytes, grouped, table } from "./layout.ts";

type Sized = MeshSummary & { bytes: number };

const BAR_WIDTH = 20;

export function report(name: string, summary: Sized, step = 0): string {
  const { format, fields, sets, sections } = summary;
  const fieldRows = fields.map(({ name, location, type, components, role = "", range, quantized }) => [
    oneLine(name),
    location,
    components > 1 ? `${components} x ${type}` : type,
    role,
    range ? interval(range[0], range[1]) : "",
    quantized ? rounding(quantized) : "",
  ]);
  const setRows = sets.map(({ name, kind, count, role = "", code }) => {
    return [
      oneLine(name),
      grouped(count),
      kind + (count === 1 ? "" : "s"),
      role,
      code === undefined ? "" : `code ${code}`,
    ];
  });
  return [
    `${name}: ${format}, ${bytes(summary.bytes)}\n${table(overview(summary))}`,
    ...fields.length > 0
      ? [`Fields${summary.steps > 1 ? `, with their ranges in step ${step}` : ""}\n` + table(fieldRows)]
      : [],
    ...sets.length > 0 ? ["Sets\n" + table(setRows, "lr")] : [],
    ...summary.scene ? sceneTables(summary.scene) : [],
    ...sections.length > 0 || summary.stepBytes ? ["Bytes\n" + table(byteRows(summary), "lllrr")] : [],
  ].join("\n\n");
}

function sceneTables({ animations, images }: SceneSummary): string[] {
  const animationRows = animations.map(({ name, seconds, channels, keyframes, bytes: size }, i) => [
    oneLine(name ?? `animation ${i}`),
    `${Number(seconds.toPrecision(4))} s`,
    plural(channels, "channel"),
    plural(keyframes, "keyframe"),
    bytes(size),
  ]);
  const imageRows = images.map(({ name, type = "", bytes: size }, i) => {
    return [oneLine(name ?? `image ${i}`), oneLine(type), size === undefined ? "not held" : bytes(size)];
  });
  return [
    ...animations.length > 0 ? ["Animations\n" + table(animationRows, "lrrrr")] : [],
    ...images.length > 0 ? ["Images\n" + table(imageRows, "llr")] : [],
  ];
}

/** The words for a record of rounding. */
export function rounding({ bits, error, tolerance }: Quantized): string {
  return `${tolerance ? "rounded" : `quantized to ${bits} bits`}, error at most ${error}`;
}

function oneLine(name: string): string {
  return name.replaceAll("\n", "?");
}

function interval(least: number, greatest: number): string {
  return [least, greatest].map((value) => {
    if (Number.isSafeInteger(value)) return value;
    // Printed in full, a larger integer would end in digits that it does not have.
    return Number.isInteger(value) ? Number(value.toPrecision(6)).toExponential() : Number(value.toPrecision(6));
  }).join(" to ");
}

function overview(
  { title, steps, times, grid, points, pointType, quantized, bounds, cells, cellTypes, scene }: Sized,
): string[][] {
  const types = Object.entries(cellTypes).map(([type, count]) => count === cells ? type : `${grouped(count)} ${type}`);
  const span = times.includes(null) ? "" : `, time ${[...new Set([times[0], times.at(-1)])].join(" to ")}`;
  const rows = {
    title: title && oneLine(title),
    steps: (steps > 1 || span) && grouped(steps) + span,
    grid: grid && `${grid.dimensions.join(" x ")}, ${grid.kind}`,
    points: `${grouped(points)} (${pointType})${quantized ? ", " + rounding(quantized) : ""}`,
    cells: grouped(cells) + (cells > 0 ? ` (${types.join(", ")})` : ""),
    scene: scene && [
      plural(scene.nodes, "node"),
      plural(scene.meshes, "mesh", "meshes"),
      plural(scene.materials, "material"),
      plural(scene.skins, "skin"),
    ].join(", "),
    bounds: bounds && [0, 1, 2].map((k) => `${"xyz"[k]} ${interval(bounds[2 * k], bounds[2 * k + 1])}`).join(", "),
  };
  return Object.entries(rows).filter((row): row is [string, string] => Boolean(row[1]));
}

function byteRows(summary: Sized): string[][] {
  const { sections, stepBytes = summary.bytes } = summary, rest = summary.bytes - stepBytes;
  const others = rest > 0 ? [{ role: "", name: "other steps", codec: "", bytes: rest }] : [];
  return [...breakdown(sections, stepBytes), ...others].map(({ role, name, codec, bytes: size }) => {
    const share = size / summary.bytes, bar = "#".repeat(Math.round(BAR_WIDTH * share));
    return [role, oneLine(name), codec, grouped(size), `${(100 * share).toFixed(1)}%`, bar];
  });
}
