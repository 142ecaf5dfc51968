// The benchmark. docs/benchmarks.md has its method.
//
//   deno task bench [DIR or FILE]... [--only PART,PART] [--write]

import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { triangulate } from "../../core/geometry/triangulate.ts";
import { root, run } from "../outside.ts";
import { markdown, time } from "./measure.ts";
import { isAll, loadSamples } from "./samples.ts";

const surfaces = (samples) => samples.filter(({ mesh }) => isAll(mesh, "triangle", "quad", "polygon"));

/** Each part gives Markdown, and may add files that go beside the page. */
const PARTS = {
  packing: async (samples, files) => (await import("./packing.ts")).benchPacking(samples, files),
  async indices(samples) {
    const buffers = surfaces(samples).map(({ name, mesh }) => {
      return { name, indices: triangulate(mesh).cells.indices, vertexCount: mesh.points.length / 3 };
    });
    const { columns, rows } = await (await import("./gpu.ts")).benchIndexBuffers(buffers, time);
    return buffers.length > 0 ? markdown(columns, rows) : "No mesh is a surface.";
  },
  codecs: async (samples) => (await import("./named_codecs.ts")).benchCodecs(samples),
  floats: async (samples) => (await import("./float_table.ts")).floatTable(surfaces(samples)),
  choice: async (samples) => (await import("./choice.ts")).benchChoice(samples),
  reading: async (samples) => (await import("./reading.ts")).benchReading(samples),
  levels: async () => (await import("./levels.ts")).benchLevels(),
  runs: async () => (await import("./levels.ts")).benchRuns(),
  decks: async () => (await import("./decks.ts")).benchDecks(),
  scenes: async (samples) => (await import("./scenes.ts")).benchScenes(samples),
  rounded: async (samples) => (await import("./rounded.ts")).benchRounded(samples),
  tolerance: async () => (await import("./tolerance.ts")).benchTolerance(),
  "beside-xz": async () => (await import("./beside_xz.ts")).benchBesideXz(),
  archives: async () => (await import("./archives.ts")).benchFolders(),
  "archived-files": async () => (await import("./archives.ts")).benchFiles(),
  "archive-damage": async () => (await import("./archives.ts")).benchDamage(),
  scale: async () => (await import("./scale.ts")).benchScale(),
  largest: async () => (await import("./scale.ts")).benchLargest(),
};

function refuse(message) {
  console.error(message);
  Deno.exit(2);
}

const options = { only: { type: "string" }, write: { type: "boolean" } };
const { values, positionals } = parseArgs({ args: Deno.args, options, allowPositionals: true });
const names = values.only?.split(",") ?? Object.keys(PARTS);
if (names.some((name) => !PARTS[name])) refuse(`The parts are ${Object.keys(PARTS).join(", ")}.`);

// A part runs in a process of its own, so that the heap and the compiled code of one do not slow the next.
if (names.length > 1) {
  for (const name of names) {
    const flags = ["--only", name, ...values.write ? ["--write"] : []];
    const args = ["run", "-A", import.meta.filename, ...positionals, ...flags];
    const { code } = await new Deno.Command(Deno.execPath(), { args }).spawn().status;
    if (code !== 0) Deno.exit(code);
  }
  Deno.exit();
}

const samples = await loadSamples(positionals);
if (samples.length === 0) refuse("There is no mesh to measure.");

const page = root + "docs/benchmarks.md", processor = cpus()[0].model.trim();
const hardware = `${navigator.hardwareConcurrency} cores of ${processor}, ${Deno.build.os}, Deno ${Deno.version.deno}`;
const [name] = names, files = {}, table = await PARTS[name](samples, files);
const command = [
  "deno task bench",
  .../^(scale|largest|levels|runs|decks|archive|tolerance|beside-xz)/.test(name) ? [] : positionals,
  "--only",
  name,
]
  .join(
    " ",
  );
const text = `${table}\n\nMeasured by \`${command}\` on ${hardware}.`;
console.log(`## ${name}\n\n${text}\n`);
if (values.write) {
  const slot = new RegExp(`(?<=<!-- ${name} -->)[^]*(?=<!-- /${name} -->)`);
  Deno.writeTextFileSync(page, Deno.readTextFileSync(page).replace(slot, () => `\n\n${text}\n\n`));
  for (const [file, content] of Object.entries(files)) Deno.writeTextFileSync(`${root}docs/${file}`, content);
  run(Deno.execPath(), ["fmt", root + "docs"]);
}
