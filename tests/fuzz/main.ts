// Feeds damaged files to every reader and decoder. The only outcomes allowed are a valid mesh or a MeshError.
//
//   deno task fuzz [--seconds N | --cases N] [--seed S]    60 seconds and seed 1 by default
//   deno task fuzz --replay N [--seed S] [--save FOLDER]   one case, with its stack trace
//   FUZZ_FORMATS=vtu,obj deno task fuzz                    only the readers of these formats, or with "archive", recipes
//
// A case follows from the seed and its number. The cases run in a child process, so that a hang or a crash of the
// engine is a finding too, after which the run goes on.

import { parseArgs } from "node:util";
import { Progress } from "./progress.ts";

const [POLL_SECONDS, HANG_SECONDS] = [0.5, 20];
const FLAGS = ["seconds", "cases", "seed", "replay", "save"];

const { values: flags } = parseArgs({
  args: Deno.args,
  options: Object.fromEntries(FLAGS.map((name) => [name, { type: "string" }])),
});
for (const name of FLAGS.slice(0, -1)) {
  if (!/^\d+$/.test(flags[name] ?? "0")) throw new Error(`--${name} takes a whole number`);
}
const seed = Number(flags.seed ?? 1);

if (flags.replay) await (await import("./run.ts")).replay(seed, Number(flags.replay), flags.save);
else {
  const seconds = flags.seconds ?? (flags.cases ? undefined : 60);
  Deno.exit(await fuzz(Number(flags.cases ?? Infinity), Date.now() + 1000 * Number(seconds ?? Infinity)));
}

async function fuzz(cases, deadline) {
  const path = Deno.makeTempFileSync({ prefix: "meshpack-fuzz-" }), progress = new Progress(path);
  let state = { started: 0, meshes: 0, findings: 0 };
  try {
    while (state.started < cases && Date.now() < deadline) {
      progress.write(state);
      const before = state.started, fault = await supervise([path, seed, cases, deadline], progress, before);
      state = progress.read();
      if (state.started === before) throw new Error("no case was run");
      if (!fault) continue;
      console.log(`case ${state.started - 1}: ${fault}`);
      state.findings++;
    }
  } finally {
    Deno.removeSync(path);
  }
  const { started, meshes, findings } = state;
  console.log(`${started} cases of seed ${seed}: ${meshes} gave a mesh, and ${findings} are findings`);
  if (findings > 0) console.log(`To see one: deno task fuzz --seed ${seed} --replay CASE`);
  return findings > 0 ? 1 : 0;
}

/** Runs the child to its end, and says what went wrong with it, if anything did. */
async function supervise(settings, progress, first) {
  const script = import.meta.resolve("./run.ts");
  const args = ["run", "-A", "--v8-flags=--max-old-space-size=512", script, ...settings.map(String)];
  const child = new Deno.Command(Deno.execPath(), { args }).spawn();
  let last = first, idle = 0;
  const watch = setInterval(() => {
    const { started } = progress.read();
    // Before its first case, the child is making the samples.
    idle = started === last && started !== first ? idle + POLL_SECONDS : 0;
    last = started;
    if (idle === HANG_SECONDS) child.kill("SIGKILL");
  }, 1000 * POLL_SECONDS);
  const { success, code } = await child.status;
  clearInterval(watch);
  if (idle >= HANG_SECONDS) return `it does not end in ${HANG_SECONDS} seconds`;
  return success ? undefined : `the process dies with status ${code}`;
}
