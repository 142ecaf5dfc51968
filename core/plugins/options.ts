import { MeshError } from "../errors.ts";
import type { FormatContext } from "./format.ts";
import { localRunner, type Runner } from "./jobs.ts";
import { DEFAULT_MAX_BYTES } from "../limits.ts";
import type { Registry } from "./registry.ts";

/** How far a piece of work has come. */
export interface Progress {
  /** What is being done. */
  stage: "read" | "encode" | "decode";
  /** The bytes done so far. */
  done: number;
  /** The bytes of the whole file, or of the arrays of one time step. */
  total: number;
}

/** What reading and writing both take. */
export interface CommonOptions {
  /** The formats and codecs to use. By default, the built-in ones and any added to `registry`. */
  registry?: Registry;
  /** The file's name: for messages, and to choose a format by its extension. */
  name?: string;
  /** Makes it an error to leave anything behind. */
  strict?: boolean;
  /** The most bytes that one file or time step may decode to. 8 GiB by default. */
  maxBytes?: number;
  /** The number of threads that share a container's large arrays and blocks. None by default. The bytes are the same. */
  workers?: number;
  /** Receives each warning. By default they go to `console.warn`. */
  onWarning?(message: string): void;
  /** Also receives each warning that says that something was left behind, which `strict` would refuse. */
  onLoss?(message: string): void;
  /** Is told how far the work has come. */
  onProgress?(progress: Progress): void;
  /** Stops the work, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** Options whose registry is settled, and the workers too, if there are any. */
export type Settled<T> = T & { registry: Registry; runner?: Runner };

/** What a format is told of the caller's options. */
export function formatContext(options: CommonOptions & { runner?: Runner }): FormatContext {
  const shown = new Set<string>();
  const warn = (message: string): void => {
    if (shown.has(message)) return;
    shown.add(message);
    if (options.onWarning) options.onWarning(message);
    else console.warn(`meshpack: ${options.name ? options.name + ": " : ""}${message}`);
  };
  return {
    name: options.name?.replace(/^.*[\\/]|\.gz$/gis, ""),
    options: { ...options },
    maxBytes: options.maxBytes ?? DEFAULT_MAX_BYTES,
    runner: options.runner ?? localRunner(options.signal),
    warn,
    lose(message): void {
      if (options.strict) throw new MeshError(`${message}; --strict refuses that`);
      if (!shown.has(message)) options.onLoss?.(message);
      warn(message);
    },
  };
}
