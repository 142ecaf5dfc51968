// Whether any file of the corpus is larger at the level max than `xz -9` makes it.

import { basename } from "node:path";
import { gunzipSync } from "node:zlib";
import { openInput } from "../../files/input.ts";
import { compress, MeshError, readSeries } from "../../mod.ts";
import { packed } from "../archive/trip.ts";
import { corpus, corpusFiles, inFolder, run } from "../outside.ts";
import { geometricMean, markdown } from "./measure.ts";

const LEAST_BYTES = 10_000, SHOWN = 5;

const sizeOf = (path) => Deno.statSync(path).size;

/** A gzipped file is unzipped first, or xz would have nothing to work on. */
function byXz(bytes) {
  return inFolder((folder) => {
    Deno.writeFileSync(`${folder}/file`, bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzipSync(bytes) : bytes);
    return run("xz", ["-9c", "-T1", `${folder}/file`]).bytes.length;
  });
}

/** The size of the container, and what xz makes of all that went into it. Undefined if the file is no mesh. */
async function converted(path, xz) {
  const { source, options } = await openInput(path), others = new Map();
  const open = (name) => others.set(name, options.open(name)).get(name);
  try {
    const series = await readSeries(source, { ...options, open, onWarning() {} });
    const { length } = await compress(series, { level: "max", onWarning() {} });
    for (const other of others.values()) xz += await byXz(other.read(0, other.size));
    return [length, xz];
  } catch (error) {
    if (!(error instanceof MeshError)) throw error;
  }
}

function table(command, rows) {
  const shareOf = ({ sizes }) => sizes[0] / sizes[1], larger = rows.filter((row) => shareOf(row) > 1).length;
  const worst = rows.toSorted((a, b) => shareOf(b) - shareOf(a)).slice(0, Math.max(SHOWN, larger));
  return markdown([`\`${command}\`: ${larger} of ${rows.length} are larger`, "Bytes", "xz -9", "Of xz"], [
    ["Geometric mean", "", "", geometricMean(rows.map(shareOf)).toFixed(3)],
    ...worst.map((row) => [row.name, ...row.sizes.map((size) => size.toLocaleString("en")), shareOf(row).toFixed(3)]),
  ]);
}

export async function benchBesideXz() {
  if (!corpus) return "The corpus is missing.";
  const paths = corpusFiles(/^(?!results\/).*\//).filter((path) => sizeOf(path) > LEAST_BYTES);
  const containers = [], archives = [];
  for (const path of paths.sort((a, b) => sizeOf(a) - sizeOf(b))) {
    const name = path.slice(corpus.length + 1), bytes = Deno.readFileSync(path), xz = await byXz(bytes);
    const sizes = await converted(path, xz), archive = await packed({ [basename(path)]: bytes }, { level: "max" });
    if (sizes) containers.push({ name, sizes });
    archives.push({ name, sizes: [archive.length, xz] });
    console.error(
      `${name}: convert ${sizes ? (sizes[0] / sizes[1]).toFixed(3) : "-"}, pack ${(archive.length / xz).toFixed(3)}`,
    );
  }
  return `${table("convert", containers)}\n\n${table("pack", archives)}`;
}
