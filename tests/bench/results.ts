// The solver runs of the corpus, which are tar files of what foamToVTK wrote.

import { readdirSync } from "node:fs";
import { basename } from "node:path";
import { readFile } from "../../mod.ts";
import { corpus, corpusFiles, inFolder, run } from "../outside.ts";

export const isRun = (path) => path.endsWith("-vtk.tar.xz");

export const runs = () => corpus ? corpusFiles(/^results\//).filter(isRun) : [];

/** The volume mesh of each time step of a run, with its fields. */
export function stepsOfRun(tarball) {
  return inFolder(async (folder) => {
    run("tar", ["xf", tarball, "-C", folder]);
    const paths = readdirSync(folder, { recursive: true }).filter((path) => basename(path) === "internal.vtu");
    const steps = [];
    for (const path of paths.sort(new Intl.Collator("en", { numeric: true }).compare)) {
      steps.push(await readFile(`${folder}/${path}`));
    }
    return steps;
  });
}
