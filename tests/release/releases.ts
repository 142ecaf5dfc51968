// The released commits, and their trees from git history. docs/releases.md says what they promise.

import { inFolder, root, run } from "../outside.ts";

export const RELEASES = ["2bf26d2"];

/** Runs a program that must succeed, and returns what it prints. */
export function succeed(program, args, options) {
  const { code, stdout, stderr } = run(program, args, options);
  if (code !== 0) throw new Error(`${program} ${args.join(" ")} failed:\n${stdout}${stderr}`);
  return stdout;
}

/**
 * Runs `body` with a release: its `commit`, its `tree` in a temporary folder, the exports of its mod.ts as `api`, and
 * the `cache` folder for what it packs. Folders have a final slash.
 */
export function withRelease(commit, body) {
  return inFolder(async (top) => {
    const { code, stderr } = run("git", ["archive", "--output", `${top}/tree.tar`, commit], { cwd: root });
    if (code !== 0) {
      throw new Error(
        `the released commit ${commit} is not in this clone (${stderr.trim()}); get it with git fetch --unshallow`,
      );
    }
    const tree = `${top}/tree/`, cache = `${Deno.env.get("MESHPACK_RELEASE_CACHE") || top}/${commit}/`;
    for (const folder of [tree, cache]) Deno.mkdirSync(folder, { recursive: true });
    succeed("tar", ["-xf", `${top}/tree.tar`, "-C", tree]);
    return await body({ commit, tree, cache, api: await import(tree + "mod.ts") });
  });
}

/** Declares a test for each release. */
export function testReleases(name, body, options = {}) {
  for (const commit of RELEASES) Deno.test(`${commit}: ${name}`, options, () => withRelease(commit, body));
}

/** The paths below `folder` that match, relative to it. */
export function filesBelow(folder, pattern, below = "") {
  return [...Deno.readDirSync(folder + below)].flatMap(({ name, isDirectory }) =>
    isDirectory ? filesBelow(folder, pattern, `${below}${name}/`) : pattern.test(below + name) ? [below + name] : []
  ).sort();
}
