// The one door to an argument parser.

import { parseArgs } from "node:util";
import { quote } from "../core/errors.ts";

/** A fault in the command line, which gives exit status 2. */
export class UsageError extends Error {}

export interface Flag {
  /** Without the dashes. */
  name: string;
  /** Its name in `Args`, if that is another. */
  key?: string;
  short?: string;
  /** What its value is called in the help. A flag without one is a switch. */
  value?: string;
  description: string;
}

/** A command line, as plain data that can be sent to a worker. */
export interface Args {
  positionals: string[];
  /** The values of each flag that was given. A switch has none. */
  flags: Record<string, string[] | undefined>;
  /** True if a partial parse met a flag that it does not know. */
  hasOthers?: boolean;
}

/** Parses a command line. A flag that is not listed is an error, unless `isPartial`. */
export function parse(args: string[], known: readonly Flag[], isPartial = false): Args {
  const options = Object.fromEntries(
    known.map((
      { name, short, value },
    ) => [name, { type: value ? "string" : "boolean", ...short && { short } } as const]),
  );
  const result: Args = { positionals: [], flags: {} };
  for (const token of parseArgs({ args, options, strict: false, allowPositionals: true, tokens: true }).tokens) {
    if (token.kind === "positional") result.positionals.push(token.value);
    if (token.kind !== "option") continue;
    const flag = known.find(({ name }) => name === token.name);
    if (!flag && !isPartial) throw new UsageError(`there is no flag ${token.rawName}`);
    if (!flag) {
      result.hasOthers = true;
      continue;
    }
    if (flag.value && (token.value === undefined || (!token.inlineValue && token.value.startsWith("--")))) {
      throw new UsageError(`${token.rawName} needs a value (${flag.value})`);
    }
    if (!flag.value && token.value !== undefined) throw new UsageError(`${token.rawName} takes no value`);
    (result.flags[flag.key ?? flag.name] ??= []).push(...flag.value ? [token.value!] : []);
  }
  return result;
}

export function has({ flags }: Args, name: string): boolean {
  return flags[name] !== undefined;
}

/** The last value of a flag. */
export function text({ flags }: Args, name: string): string | undefined {
  return flags[name]?.at(-1);
}

/** The last value of a flag, as a whole number from `least`. */
export function whole(args: Args, name: string, least: number): number | undefined {
  const value = text(args, name);
  if (value === undefined) return undefined;
  if (/^\d{1,15}$/.test(value) && Number(value) >= least) return Number(value);
  throw new UsageError(`--${name} takes a whole number from ${least}, not ${quote(value)}`);
}

/** The last value of a flag, as a number of bytes: `500`, `64M` or `20G`. */
export function byteCount(args: Args, name: string): number | undefined {
  const value = text(args, name), match = /^(\d+(?:\.\d+)?) ?([kmgt]?)(?:i?b)?$/i.exec(value ?? "");
  if (match) return Math.floor(Number(match[1]) * 1024 ** " kmgt".indexOf(match[2].toLowerCase() || " "));
  if (value !== undefined) throw new UsageError(`--${name} takes a size such as 500M or 20G, not ${quote(value)}`);
}
