// The one door to threads: the web's Worker where there is one, else Node's.

import type * as Threads from "node:worker_threads";

/** A thread that answers requests in their order. */
export interface Thread<Request, Answer> {
  /** Rejects if the thread fails or is stopped. */
  ask(request: Request): Promise<Answer>;
  stop(): void;
}

function nodeThreads(): Promise<typeof Threads> {
  // The name is computed, so that a bundler for browsers does not look for it.
  return import(["node", "worker_threads"].join(":"));
}

/** The module `name` beside the module `base`, as source or as compiled. */
export function sibling(name: string, base: string): URL {
  return new URL(name + (base.endsWith(".ts") ? ".ts" : ".js"), base);
}

/** Starts a module that calls {@linkcode serve}. */
export async function startThread<Request, Answer>(module: URL): Promise<Thread<Request, Answer>> {
  const waiting: [resolve: (answer: Answer) => void, reject: (error: unknown) => void][] = [];
  const next = (): Promise<Answer> => new Promise((...settle) => waiting.push(settle));
  const resolve = (answer: Answer): void => waiting.shift()?.[0](answer);
  let failure: unknown;
  const reject = (error: unknown): void => {
    failure = error;
    for (const [, reject] of waiting.splice(0)) reject(error);
  };
  let worker: { postMessage(message: unknown): void; terminate(): unknown };
  if (typeof Worker === "function") {
    const web = worker = new Worker(module, { type: "module" });
    web.onmessage = ({ data }) => resolve(data);
    web.onerror = (event) => {
      event.preventDefault();
      reject(new Error(event.message));
    };
  } else {
    worker = new (await nodeThreads()).Worker(module)
      .on("message", (answer) => resolve(answer)).on("error", (error) => reject(error));
  }
  // The first message says that the module has loaded.
  await next();
  return {
    ask(request): Promise<Answer> {
      if (failure) return Promise.reject(failure);
      worker.postMessage(request);
      return next();
    },
    stop(): void {
      worker.terminate();
      reject(new Error("the thread was stopped"));
    },
  };
}

/** Answers the requests of the thread that started this one. The buffers that `handle` lists are moved, not copied. */
export async function serve<Request, Answer>(
  handle: (request: Request, moved: ArrayBuffer[]) => Answer | Promise<Answer>,
): Promise<void> {
  const port = ("postMessage" in globalThis ? globalThis : (await nodeThreads()).parentPort) as unknown as MessagePort;
  port.onmessage = async ({ data }) => {
    const moved: ArrayBuffer[] = [];
    port.postMessage(await handle(data, moved), moved);
  };
  port.postMessage(null);
}
