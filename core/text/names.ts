// Names in formats that have no escapes of their own. Only a name that would break the file is escaped, and only what
// would be written that way is unescaped, so that names from other programs pass through as they are.

import { quote, type Reporter } from "../errors.ts";
import { decodeText, encodeText } from "./text.ts";

/** The name as a file spells it. `fragile` matches the names that the format cannot hold as they are. */
export function spellName(name: string, fragile: RegExp): string {
  // A name such as `a%20b` is escaped too, or it would read back as the escape of another.
  const mayBreak = fragile.test(name) ||
    (name.includes("%") && fragile.test(unescapeName(name.replace(/%(25)+/g, "%"))));
  return mayBreak ? escapeName(name, /[\s\p{Cc}#\\/",;]/u) : name;
}

/** Undoes {@linkcode spellName}. */
export function readName(text: string, fragile: RegExp): string {
  const name = unescapeName(text);
  return spellName(name, fragile) === text ? name : text;
}

/** Makes a function that returns each name as it is the first time, and with a number after it from then on. */
export function uniqueNames(taken: readonly string[] = []): (name: string) => string {
  const uses = new Map(taken.map((name) => [name, 1]));
  return (name) => {
    let unique = name;
    while (uses.has(unique)) unique = `${name}.${uses.set(name, uses.get(name)! + 1).get(name)}`;
    uses.set(unique, 1);
    return unique;
  };
}

/** The same for a format that needs names to differ. Each change is reported. */
export function distinctNames(format: string, context: Pick<Reporter, "lose">): (name: string) => string {
  const unique = uniqueNames();
  return (name) => {
    const distinct = unique(name);
    if (distinct !== name) context.lose(`${format} holds a name once, so another ${quote(name)} is ${quote(distinct)}`);
    return distinct;
  };
}

/** The text on one line, for a title or a comment. */
export function oneLine(text: string): string {
  return text.replace(/\p{Cc}+/gu, " ");
}

/** Writes `%` and every character that `unsafe` matches as `%XX`, so that a name stays one name in a file. */
export function escapeName(name: string, unsafe: RegExp): string {
  const escape = (byte: number): string => "%" + byte.toString(16).toUpperCase().padStart(2, "0");
  return [...name].map((c) => c === "%" || unsafe.test(c) ? Array.from(encodeText(c), escape).join("") : c).join("");
}

/** Undoes {@linkcode escapeName}. A `%` without two hexadecimal digits stays. */
export function unescapeName(name: string): string {
  return name.replace(
    /(%[0-9a-f]{2})+/gi,
    (run) => decodeText(Uint8Array.from(run.slice(1).split("%"), (hex) => parseInt(hex, 16))),
  );
}
