import { type FormatContext, type FormatOption, MeshError, quote } from "../../plugin.ts";

/** An option that takes one of a few words. The first is the default. */
export interface Choice extends FormatOption {
  /** The words. */
  choices: readonly string[];
}

/** Describes an option that takes one of a few words. */
export function choice(name: string, what: string, choices: readonly string[]): Choice {
  return { name, value: choices.join("|"), description: `${what} (default ${choices[0]})`, choices };
}

/** The word that the caller chose. */
export function chosen({ name, choices }: Choice, context: FormatContext): string {
  const word = String(context.options[name] ?? choices[0]);
  if (choices.includes(word)) return word;
  throw new MeshError(`the option ${name} must be ${choices.join(" or ")}, not ${quote(word)}`);
}
