// Archives beside tar and xz, and beside the container of the mesh alone. They need the corpus.

import { readdirSync } from "node:fs";
import { basename, dirname } from "node:path";
import { compress, readSeriesFile, unpack, writeFile } from "../../mod.ts";
import { damageTrials, killTrials, mutationTrials } from "../archive/trials.ts";
import { assertSameBytes, packed, wave } from "../archive/trip.ts";
import { MESHPACK } from "../cli/shell.ts";
import { filesIn } from "../formats/trip.ts";
import { corpus, corpusFiles, inFolder, root, run } from "../outside.ts";
import { geometricMean, markdown, megabytes, ratio, time, watchLine } from "./measure.ts";

const meshpack = `'${MESHPACK.join("' '")}'`, quietly = { onWarning() {} };
const grouped = (count) => count.toLocaleString("en"), share = (value) => value.toFixed(2);
const sizeOf = (path) => Deno.statSync(path).size;

/** Runs lines of bash in a folder, and times them. */
function shellIn(folder) {
  const sh = (line) => watchLine(`cd "$0"; ${line}`, folder);
  return { sh, timed: (line, before = ":") => time(() => (sh(before), sh(line))) };
}

/** The size of what `convert` makes of a folder's VTK files: a series for each file that the steps have. */
async function convertedSize(folder) {
  const paths = readdirSync(folder, { recursive: true }).filter((path) => /\.vt[up]$/.test(path));
  let size = 0;
  for (
    const series of Map.groupBy(
      paths.sort(new Intl.Collator("en", { numeric: true }).compare),
      (path) => basename(path),
    ).values()
  ) {
    const steps = [];
    for (const path of series) steps.push(await (await readSeriesFile(`${folder}/${path}`, quietly)).step(0));
    size += (await compress(steps)).length;
  }
  return size;
}

function benchFolder(tarball) {
  return inFolder(async (folder) => {
    const { sh, timed } = shellIn(folder), name = basename(tarball, ".tar.xz");
    sh(`xz -dc '${tarball}' >a.tar; tar xf a.tar`);
    const packing = await timed(`${meshpack} pack ${name} -o a.mpk -qf`), xz = await timed("xz -9 -T1 <a.tar >a.xz");
    const unpacking = await timed(`${meshpack} unpack a.mpk -C out -q`, "rm -rf out");
    const unxz = await timed("xz -d -T1 <a.xz >b.tar");
    sh(`diff -r ${name} out/${name}`);
    const size = sizeOf(`${folder}/a.mpk`), converted = await convertedSize(`${folder}/${name}`);
    return { name, size, figures: [size / sizeOf(tarball), xz / packing, unxz / unpacking], converted };
  });
}

/** Whole commands on a generated run, of two lengths. */
function benchLongRun() {
  return inFolder(async (folder) => {
    const { sh, timed } = shellIn(folder), rows = [];
    sh("mkdir run");
    for (const [from, count] of [[0, 96], [96, 384]]) {
      for (let step = from; step < count; step++) {
        const mesh = wave(step, 30), [{ values }] = mesh.fields;
        mesh.fields = [1, 2, 3, 4].map((k) => ({
          ...mesh.fields[0],
          name: `f${k}`,
          values: values.map((v) => Math.sin(k * v)),
        }));
        await writeFile(`${folder}/run/${step}.vtk`, mesh);
      }
      const row = [count, megabytes(count * sizeOf(`${folder}/run/0.vtk`))];
      for (const words of ["pack run -o a.mpk -qf", "unpack a.mpk -C out -qf"]) {
        const line = (workers) => `${meshpack} ${words} --workers ${workers}`;
        row.push(ratio(await timed(line(1)) / await timed(line(2))), megabytes(sh(line(2)).peak));
      }
      rows.push(row);
    }
    return markdown(
      ["Steps", "MB", "`pack`, 2 workers to 1", "Peak, MB", "`unpack`, 2 workers to 1", "Peak, MB"],
      rows,
    );
  });
}

export async function benchFolders() {
  if (!corpus) return "The corpus is missing.";
  const results = [];
  for (const tarball of corpusFiles(/^results\/.*\.tar\.xz$/)) results.push(await benchFolder(tarball));
  const cells = ([size, ...speeds]) => [share(size), ...speeds.map(ratio)];
  const rows = results.map(({ name, size, figures, converted }) => {
    return [name, grouped(size), ...cells(figures), converted ? share(size / converted) : ""];
  });
  const means = [0, 1, 2].map((i) => geometricMean(results.map(({ figures }) => figures[i])));
  const columns = ["Folder", "Bytes", "Of tar.xz", "`pack` to `xz -9`", "`unpack` to `xz -d`", "Of `convert`"];
  return `${markdown(columns, [...rows, ["Geometric mean", "", ...cells(means), ""]])}\n\n${await benchLongRun()}`;
}

/** The container of a file's steps, if a reader takes the file by itself. */
async function containerSize(path) {
  try {
    const series = await readSeriesFile(path, quietly);
    return series.format === "openfoam" ? 0 : (await compress(await Array.fromAsync(series), quietly)).length;
  } catch {
    return 0;
  }
}

/** Files of any Debian system that are no tables of numbers. */
function withoutNumbers() {
  const joined = (folder, pattern) =>
    run("bash", ["-c", `find '${folder}' -type f -name '${pattern}' | sort | xargs cat`]).bytes;
  return {
    "licences": joined("/usr/share/common-licenses", "*"),
    "this manual": joined(root + "docs", "*.md"),
    "Perl's library": joined("/usr/share/perl", "*.pm"),
    "the program bash": Deno.readFileSync("/bin/bash"),
    "the program git": Deno.readFileSync("/usr/bin/git"),
  };
}

export async function benchFiles() {
  if (!corpus) return "The corpus is missing.";
  const paths = corpusFiles(/^(?!results\/)/), ratios = [], rows = [];
  for (const path of paths) {
    const bytes = Deno.readFileSync(path), archive = await packed({ [basename(path)]: bytes });
    assertSameBytes(await (await unpack(archive)).members[0].bytes(), bytes, path);
    const container = bytes.length > 50_000 && !path.endsWith(".tsv") && await containerSize(path);
    if (container) ratios.push({ name: path.slice(corpus.length + 1), size: archive.length, container });
  }
  const of = ({ size, container }) => size / container;
  const worst = ratios.toSorted((a, b) => of(b) - of(a)).slice(0, 5)
    .map((row) => [row.name, grouped(row.size), grouped(row.container), share(of(row))]);
  const mean = [`Geometric mean of ${ratios.length}`, "", "", share(geometricMean(ratios.map(of)))];
  for (const [name, bytes] of Object.entries(withoutNumbers())) {
    const xz = await inFolder((folder) => {
      Deno.writeFileSync(`${folder}/file`, bytes);
      return run("xz", ["-9c", `${folder}/file`]).bytes.length;
    });
    rows.push([name, grouped(bytes.length), share((await packed({ file: bytes })).length / xz)]);
  }
  return [
    `All ${paths.length} files of the corpus came back identical. Its meshes above 50 kB, with the five worst:`,
    markdown(["File", "Archive", "Container", "Ratio"], [mean, ...worst]),
    markdown(["File without numbers", "Bytes", "Of `xz -9`"], rows),
  ].join("\n\n");
}

export async function benchDamage() {
  const small = corpus ? corpusFiles(/./).filter((path) => sizeOf(path) < 500_000) : [];
  const cases = filesIn(corpus ? `${dirname(corpus)}/cases` : root + "tests/cases");
  const count = await mutationTrials([...cases, ...small.map((path) => [path, Deno.readFileSync(path)])], 3);
  const names = { flip: "One flipped bit", sector: "512 bytes zeroed", cut: "Cut short" };
  const rows = Object.entries(await damageTrials(1000)).map(([kind, losses]) => {
    const mean = losses.reduce((sum, lost) => sum + lost) / losses.length;
    return [names[kind], grouped(losses.length), mean.toFixed(1), Math.max(...losses)];
  });
  const kills = await killTrials(Number(Deno.env.get("KILLS") ?? 1000));
  return [
    `${
      grouped(count)
    } files came back identical: the failing inputs, the corpus's files under 500 kB, and three seeded ` +
    "mutations of each. No wrong byte came out of any trial below.",
    markdown(["Damage to 48 members", "Trials", "Members lost, mean", "At worst"], rows),
    `Of ${grouped(kills.length)} appends that were sent SIGKILL at a seeded size, ${
      grouped(kills.filter(Boolean).length)
    } ` +
    "were stopped short. Each of those left the old members intact, and the next append completed it.",
  ].join("\n\n");
}
