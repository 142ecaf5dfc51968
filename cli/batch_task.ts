// One file of a batch.

import { mkdirSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { MeshError } from "../core/errors.ts";
import { systemError } from "../files/system.ts";
import { type Args, has } from "./args.ts";
import { convert, type Sizes } from "./conversion.ts";
import { describeFailure } from "./failure.ts";
import { readingOf } from "./reading.ts";
import { isReceiptFor, makeReceipt, readReceipt } from "./receipt.ts";

export interface Task {
  args: Args;
  input: string;
  output: string;
}

export type Outcome = ({ status: "done" } & Sizes) | { status: "skipped" } | { status: "failed"; message: string };

/**
 * A container is finished if its receipt is for these inputs and flags. Any other file in the output's place is accepted
 * only if a new conversion gives the same bytes. An output is given its input's time of last change, as gzip does.
 */
export async function runTask({ args: given, input, output }: Task): Promise<Outcome> {
  try {
    const args: Args = { ...given, flags: { ...given.flags, quiet: [] } }, reading = readingOf(args);
    const [source, target] = [input, output].map((path) => statSync(path, { throwIfNoEntry: false }));
    const isForced = has(args, "force"), isInTheWay = target?.isFile() && !isForced, file = await reading.open(input);
    const isContainer = output.endsWith(".mpk"), receipt = isContainer && isInTheWay && await readReceipt(output);
    if (receipt && isReceiptFor(receipt, args, file)) return { status: "skipped" };
    const newReceipt = (): Uint8Array => receipt || makeReceipt(args, file, [...reading.references]);
    mkdirSync(dirname(output), { recursive: true });
    const sizes = await convert(args, [input], output, {
      overwrite: isForced || "same",
      modified: source?.mtime,
      // The file that is there may differ in nothing but its receipt, or in having none.
      makeReceipt: receipt || (isContainer && !isInTheWay) ? newReceipt : undefined,
    });
    return target && !isForced ? { status: "skipped" } : { status: "done", ...sizes };
  } catch (cause) {
    const error = systemError(cause, "read", input), isNamed = error instanceof MeshError && error.place.file === input;
    return { status: "failed", message: (isNamed ? "" : `${input}: `) + describeFailure(error) };
  }
}
