// What a signal does while files are being written: it takes back what is unfinished, and ends the process.

import { fstatSync, readSync, rmSync } from "node:fs";
import process from "node:process";
import { isatty } from "node:tty";
import { turn } from "../files/system.ts";

/** How a writer says what is unfinished. Each call is part of `OutputOptions` or `AppendOptions`. */
export interface Guard {
  onTemporary(path: string): void | Promise<void>;
  onUndo(undo: () => void): void;
}

const STATUSES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;
type Signal = keyof typeof STATUSES;

const undos = new Set<() => void>();
const listeners = new Map<Signal, () => void>();
/** In a worker, what passes each temporary file on to the main thread, which alone hears signals. */
let relay: Guard["onTemporary"] | undefined;

export function relayTemporaries(to: Guard["onTemporary"]): void {
  relay = to;
}

/**
 * Runs a write. Signals are listened for only while something is unfinished, because a listener waits for a codec to
 * return, where the default ends the process at once.
 */
export async function guarded<T>(write: (guard: Guard) => Promise<T>): Promise<T> {
  if (relay) return await write({ onTemporary: relay, onUndo() {} });
  const own: (() => void)[] = [];
  const onUndo = (undo: () => void): void => {
    if (listeners.size === 0) listen();
    undos.add(undo);
    own.push(undo);
  };
  try {
    return await write({ onUndo, onTemporary: (path) => onUndo(() => rmSync(path, { force: true })) });
  } finally {
    // A signal that has come meanwhile would be lost with its listener.
    if (own.length > 0) await turn();
    for (const undo of own) undos.delete(undo);
    if (undos.size === 0) {
      for (const [signal, listener] of listeners) process.off(signal, listener);
      listeners.clear();
    }
  }
}

function listen(): void {
  for (const signal of process.platform === "win32" ? ["SIGINT"] as const : Object.keys(STATUSES) as Signal[]) {
    if (signal === "SIGHUP" && isDetached()) {
      if (process.listenerCount(signal) === 0) process.on(signal, () => {});
      continue;
    }
    listeners.set(signal, () => stop(STATUSES[signal]));
    process.on(signal, listeners.get(signal)!);
  }
}

function stop(status: number): never {
  for (const undo of undos) undo();
  // A worker may be just about to make a file that it has told of.
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
  for (const undo of undos) undo();
  process.exit(status);
}

/**
 * Whether the run looks like one under `nohup`, which a hangup must not end. A listener would undo `nohup`, and the
 * runtime cannot say that a signal is ignored. But `nohup` sends messages to a file, and makes the input unreadable.
 */
function isDetached(): boolean {
  try {
    if (fstatSync(2).isFile()) return true;
    if (!isatty(0) && fstatSync(0).isCharacterDevice()) readSync(0, new Uint8Array(1));
    return false;
  } catch {
    return true;
  }
}
