// Standard input, output and error. Data goes to the output; messages and progress go to the error stream.

import { readSync, writeSync } from "node:fs";
import { isatty } from "node:tty";
import { checkSize, type Limits } from "../core/limits.ts";
import type { Progress } from "../core/plugins/options.ts";
import { encodeText } from "../core/text/text.ts";
import { systemError } from "../files/system.ts";

/** Work that ends sooner than this, in milliseconds, shows no bar. */
const PATIENCE = 400;
const BAR_WIDTH = 30;

let isBarShown = false, nextBar = Date.now() + PATIENCE;

/** Repeats a read or a write until a pipe that does not block is ready for it. */
function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if ((error as { code?: string }).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length;) at += whenReady(() => writeSync(descriptor, bytes.subarray(at, at + (1 << 30))));
}

export function readStandardInput(limits: Limits): Uint8Array[] {
  const chunks: Uint8Array[] = [], buffer = new Uint8Array(1 << 20);
  for (let size = 0, count; (count = whenReady(() => readSync(0, buffer))) > 0;) {
    checkSize(size += count, "the input", limits);
    chunks.push(buffer.slice(0, count));
  }
  return chunks;
}

export function writeStandardOutput(bytes: Uint8Array): void {
  try {
    writeAll(1, bytes);
  } catch (error) {
    throw systemError(error, "write", "standard output");
  }
}

export function isOutputTerminal(): boolean {
  return isatty(1);
}

/** Prints lines of data. */
export function print(text: string): void {
  clearBar();
  writeStandardOutput(encodeText(text + "\n"));
}

/** Prints a value as JSON. `JSON.stringify` leaves DEL and the C1 controls as they are, and terminals obey those too. */
export function printJson(value: unknown): void {
  const escaped = (control: string): string => "\\u" + control.charCodeAt(0).toString(16).padStart(4, "0");
  print(JSON.stringify(value, null, 2).replace(/[\u007f-\u009f\u2028\u2029]/g, escaped));
}

/** Prints a message. */
export function say(text: string): void {
  clearBar();
  writeAll(2, encodeText(printable(text) + "\n"));
}

/** The text without control characters, with which a name in a file could command the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, "?");
}

export function showProgress({ stage, done, total }: Progress): void {
  if (Date.now() < nextBar || !isatty(2)) return;
  const share = total > 0 ? done / total : 1, bar = "#".repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, ".");
  writeAll(2, encodeText(`\r${stage.padEnd(6)} [${bar}] ${Math.floor(100 * share)}%\x1b[K`));
  isBarShown = true;
  nextBar = Date.now() + 100;
}

export function clearBar(): void {
  if (isBarShown) writeAll(2, encodeText("\r\x1b[K"));
  isBarShown = false;
}
