// Makes cases and judges them. As a program, it is the child that main.ts supervises.

import { MAX_BYTES, takeExcess } from "./allocations.ts";
import { dirname } from "node:path";
import { MeshError, readSeries, registry, salvageSeries, summarize, write } from "../../mod.ts";
import { lister, opener } from "../formats/trip.ts";
import { pick, seeded } from "../random.ts";
import { damage, damageSpelling } from "./damage.ts";
import { Progress } from "./progress.ts";
import { makeFamilies } from "./samples.ts";

const WRITERS = registry.formats.filter((format) => format.write || format.writeSeries);
/** The share of the meshes that are then written, since a writer believes what a reader gave it. */
const WRITTEN = 0.2;

const formats = Deno.env.get("FUZZ_FORMATS")?.split(",").map((name) =>
  name === "archive" ? name : registry.format(name).name
);
const halves = Object.values(await makeFamilies(formats)).filter((families) => families.length > 0);

/** Half of the cases are containers. Within a half, each format or codec has the same share. */
function makeCase(seed, number) {
  const random = seeded(Math.imul(seed, 0x632be5ab) ^ Math.imul(number ^ number >>> 13, 0x85ebca6b));
  const sample = pick(random, pick(random, pick(random, halves)));
  const target = random() < WRITTEN ? pick(random, WRITERS).name : undefined, ascii = random() < 0.5;
  if (WRITERS.some(({ name }) => name === sample.format) && random() < 0.1) {
    return { ...sample, target: sample.format, ascii, afterReading: (mesh) => damageSpelling(mesh, random) };
  }
  return {
    ...sample,
    files: damage(sample, random),
    target,
    ascii,
    isSummarized: random() < 0.05,
    isSalvaged: random() < 0.1,
  };
}

/** Returns whether the case gave a mesh, which reading has validated. Throws what is not allowed. */
async function attempt({ name, files, options, target, ascii, isSummarized, isSalvaged, afterReading, decode }) {
  const common = { maxBytes: MAX_BYTES, onWarning() {} },
    reading = { ...options, ...common, name, open: opener(files), list: lister(files) };
  const writeBeside = (_, chunks) => Array.fromAsync(chunks);
  let steps;
  try {
    if (isSummarized && !decode) await summarize(files.get(name), reading);
    if (isSalvaged && name.endsWith(".mpk")) await salvageSeries(files.get(name), reading);
    steps = await (decode?.(files.get(name)) ?? Array.fromAsync(await readSeries(files.get(name), reading)));
    afterReading?.(steps[0]);
    if (target && !decode) {
      await Array.fromAsync(write(steps[0], { ...common, format: target, level: "fast", ascii, writeBeside }));
    }
  } catch (error) {
    if (!(error instanceof MeshError)) throw takeExcess() ?? error;
  }
  const excess = takeExcess();
  if (excess) throw excess;
  return steps !== undefined;
}

/** Runs one case in this process, and saves its files if a folder is given. */
export async function replay(seed, number, folder) {
  const found = makeCase(seed, number);
  console.log(`case ${number} is a damaged ${found.label}${found.target ? `, then written as ${found.target}` : ""}`);
  for (const [path, bytes] of folder ? found.files : []) {
    Deno.mkdirSync(dirname(`${folder}/${path}`), { recursive: true });
    Deno.writeFileSync(`${folder}/${path}`, bytes);
  }
  console.log(await attempt(found) ? "It gives a mesh." : "It gives a MeshError.");
}

if (import.meta.main) {
  const progress = new Progress(Deno.args[0]), [seed, cases, deadline] = Deno.args.slice(1).map(Number);
  const state = progress.read(), shown = new Set();
  while (state.started < cases && Date.now() < deadline) {
    const number = state.started++;
    progress.write(state);
    const found = makeCase(seed, number);
    try {
      if (await attempt(found)) state.meshes++;
    } catch (error) {
      state.findings++;
      const place = String(error?.stack).split("\n").find((line) => /file:/.test(line) && !line.includes("/tests/"));
      if (!shown.has(place)) console.log(`case ${number} (${found.label}): ${error}\n${place}`);
      shown.add(place);
    }
  }
  progress.write(state);
}
