// `convert --out-dir`: many files, each by itself.

import { mkdirSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { plural, quote } from "../core/errors.ts";
import { systemError } from "../files/system.ts";
import { registry } from "../mod.ts";
import { sibling, startThread, type Thread } from "../workers/thread.ts";
import { type Args, has, text, UsageError, whole } from "./args.ts";
import { type Outcome, runTask, type Task } from "./batch_task.ts";
import type { Answer, Request } from "./batch_worker.ts";
import { comparison, naturalOrder, seconds } from "./layout.ts";
import { formatOf } from "./output.ts";
import { packingOptions } from "./packing.ts";
import { guarded } from "./signals.ts";
import { say } from "./terminal.ts";

export async function convertAll(given: Args): Promise<number> {
  const jobs = whole(given, "jobs", 1) ?? 1, start = Date.now();
  const args: Args = { ...given, flags: { to: ["mpk"], ...jobs > 1 && { workers: ["0"] }, ...given.flags } };
  if (args.positionals.length === 0 || args.positionals.includes("-")) {
    throw new UsageError("--out-dir needs files or folders to convert");
  }
  const single = ["permutations", "append", "salvage"].find((name) => has(args, name));
  if (single) throw new UsageError(`--${single} is for one file, so it cannot go with --out-dir`);
  packingOptions(args, formatOf(args, "").name === "mpk");

  const tasks = plan(args), failed: string[] = [], claims = new Map<string, string>();
  const totals = { done: 0, skipped: 0, read: 0, written: 0 };
  const report = ({ input, output }: Task, outcome: Outcome): void => {
    if (outcome.status === "failed") {
      failed.push(input);
      return say(`meshpack: ${outcome.message}`);
    }
    totals[outcome.status]++;
    if (outcome.status === "skipped") return;
    totals.read += outcome.read;
    totals.written += outcome.written;
    if (!has(args, "quiet")) say(`${input} -> ${output}: ${comparison(outcome.read, outcome.written)}`);
  };
  const queue = tasks.filter((task) => {
    const rival = claims.get(task.output);
    if (rival === undefined) return claims.set(task.output, task.input);
    report(task, {
      status: "failed",
      message: `${task.input}: ${quote(rival)} also converts to ${quote(task.output)}`,
    });
  }).values();
  await Promise.all(Array.from({ length: Math.min(jobs, claims.size) }, async () => {
    const thread = jobs > 1 ? await startThread<Request, Answer>(sibling("batch_worker", import.meta.url)) : undefined;
    for (const task of queue) report(task, await (thread ? runOn(thread, task) : runTask(task)));
    thread?.stop();
  }));

  const counts = `${totals.done} converted, ${totals.skipped} skipped, ${failed.length} failed`;
  if (!has(args, "quiet") || failed.length > 0) {
    say(`${counts}: ${comparison(totals.read, totals.written)}, ${seconds(start)}`);
  }
  if (failed.length > 0) say(`${plural(failed.length, "file")} failed:\n  ${failed.sort(naturalOrder).join("\n  ")}`);
  return failed.length > 0 ? 1 : 0;
}

function runOn(thread: Thread<Request, Answer>, task: Task): Promise<Outcome> {
  return guarded(async ({ onTemporary }) => {
    let answer = await thread.ask(task);
    for (; "temporary" in answer; answer = await thread.ask("go on")) onTemporary(answer.temporary);
    return answer;
  });
}

/** A task for each input. The files in a folder keep their places below it. */
function plan(args: Args): Task[] {
  const folder = text(args, "out-dir")!;
  const { extensions, folders } = formatOf(args, "");
  // A format whose data is a folder needs one for each input.
  const ending = (folders ? "/case" : "") + extensions[0] + (/\.gz$/i.test(text(args, "to")!) ? ".gz" : "");
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw systemError(error, "write", folder);
  }
  const { dev, ino } = statSync(folder);
  const taskOf = (input: string, place: string): Task => {
    return {
      args,
      input,
      output: join(folder, dirname(place), basename(place).replace(/(\.[^.]+)?(\.gz)?$/i, "") + ending),
    };
  };
  const below = (root: string, place: string): Task[] =>
    readdirSync(join(root, place), { withFileTypes: true }).sort((a, b) => naturalOrder(a.name, b.name)).flatMap(
      (entry) => {
        const inner = join(place, entry.name), path = join(root, inner);
        if (entry.isDirectory()) {
          return statSync(path).ino === ino && statSync(path).dev === dev ? [] : below(root, inner);
        }
        if (registry.formatOfName(entry.name)) return [taskOf(path, inner)];
        say(`meshpack: warning: ${path}: the name is of no mesh format, so the file is not converted`);
        return [];
      },
    );
  return [...new Set(args.positionals)].flatMap((input) =>
    statSync(input, { throwIfNoEntry: false })?.isDirectory() ? below(input, "") : [taskOf(input, basename(input))]
  );
}
