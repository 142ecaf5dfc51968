// Converts files for `--jobs`. A task is answered with the name of each temporary file, and then with its outcome.

import { serve } from "../workers/thread.ts";
import { type Outcome, runTask, type Task } from "./batch_task.ts";
import { loadPlugins } from "./load_plugins.ts";
import { relayTemporaries } from "./signals.ts";

export type Request = Task | "go on";
export type Answer = Outcome | { temporary: string };

let loading: Promise<unknown> | undefined, answer: (answer: Answer) => void, goOn: () => void;
/** A format may write several files at once, and the main thread is told of one at a time. */
let telling = Promise.resolve();

relayTemporaries((temporary) =>
  telling = telling.then(() =>
    new Promise((resolve) => {
      goOn = resolve;
      answer({ temporary });
    })
  )
);

await serve<Request, Answer>((request) =>
  new Promise((resolve, reject) => {
    answer = resolve;
    if (request === "go on") return goOn();
    (loading ??= loadPlugins(request.args)).then(() => runTask(request)).then((outcome) => answer(outcome), reject);
  })
);
