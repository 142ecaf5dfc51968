// Finds the command, shows help, and turns errors into messages and exit statuses.

import { quote } from "../core/errors.ts";
import { type Flag, has, parse, UsageError } from "./args.ts";
import { type Command, Flags, formatFlags } from "./command.ts";
import { describeFailure } from "./failure.ts";
import { importLate } from "./late.ts";
import { table } from "./layout.ts";
import { clearBar, print, say } from "./terminal.ts";
import { VERSION } from "./version.ts";

/** What each command does. Its code is in the file of its name. */
export const COMMANDS: Record<string, string> = {
  pack: "pack files and folders into an archive that gives back every byte",
  unpack: "give back the files of an archive",
  convert: "convert meshes from any format to any other, .mpk included",
  info: "describe a mesh, and show where a container's bytes go",
  verify: "check that a file is sound, or that two hold the same mesh",
  optimize: "make an asset quick to draw, or write its bare index buffer",
  view: "write a web page that shows a mesh, offline",
  plugins: "list the formats and codecs",
};

type CommandModule =
  | typeof import("./pack.ts")
  | typeof import("./unpack.ts")
  | typeof import("./convert.ts")
  | typeof import("./info.ts")
  | typeof import("./verify.ts")
  | typeof import("./optimize.ts")
  | typeof import("./view.ts")
  | typeof import("./plugins.ts");

/** A command is loaded when it is called, so that a quick one does not wait for the others. */
export async function loadCommand(name: string): Promise<Command> {
  if (!Object.hasOwn(COMMANDS, name)) throw new UsageError(`there is no command ${quote(name)}`);
  return (await importLate<CommandModule>(`./${name}.ts`)).command;
}

/** Runs a command line, and gives the exit status: 0 done, 1 bad data or a difference, 2 bad usage. */
export async function main([name, ...rest]: string[]): Promise<number> {
  try {
    if (name === "help" && rest.length > 0) return await runCommand(rest[0], ["--help"]);
    if (name === undefined) say(overview());
    else if (["help", "--help", "-h"].includes(name)) print(overview());
    else if (["--version", "-V", "-v"].includes(name)) print(`meshpack ${VERSION}`);
    else return await runCommand(name, rest);
    return name === undefined ? 2 : 0;
  } catch (error) {
    const help = `meshpack ${Object.hasOwn(COMMANDS, name) ? name + " " : ""}--help`;
    say(`meshpack: ${error instanceof UsageError ? `${error.message}; see ${help}` : describeFailure(error)}`);
    return error instanceof UsageError ? 2 : 1;
  } finally {
    clearBar();
  }
}

async function runCommand(name: string, rest: string[]): Promise<number> {
  const command = await loadCommand(name), flags = [...command.flags, Flags.plugin, Flags.help];
  // The formats are loaded only if a flag might be theirs, and plugins may add to them.
  const first = parse(rest, flags, true), isPlain = !first.hasOthers && !has(first, "plugin") && !has(first, "help");
  const loader = isPlain ? undefined : await importLate<typeof import("./load_plugins.ts")>("./load_plugins.ts");
  const registry = await loader?.loadPlugins(first);
  const extra = formatFlags(command.takesFormatOptions ? registry?.formats ?? [] : [])
    .filter((flag) => !flags.some(({ name }) => name === flag.key));
  const own = flags.filter((flag) => !extra.some(({ name }) => name === flag.name));
  if (!has(first, "help")) return await command.run(parse(rest, [...own, ...extra]));
  print(helpOf(command, own, extra));
  return 0;
}

function overview(): string {
  return [
    "meshpack converts meshes between formats, and packs them into a small, exact container (.mpk).",
    "Usage: meshpack COMMAND [ARGUMENTS]",
    "Commands:\n" + table(Object.entries(COMMANDS)),
    "Examples:\n  meshpack pack run/ -o run.mpk\n  meshpack convert wing.neu wing.mpk\n  meshpack convert wing.mpk wing.vtk\n  meshpack info wing.mpk",
    "meshpack COMMAND --help shows a command's flags, and meshpack --version the version.",
  ].join("\n\n");
}

function helpOf({ usage, description, examples }: Command, flags: readonly Flag[], extra: readonly Flag[]): string {
  const list = (flags: readonly Flag[]): string =>
    table(flags.map(({ name, short, value, description }) => {
      return [`${short ? `-${short}, ` : "    "}--${name}${value ? " " + value : ""}`, description];
    }));
  return [
    "Usage: " + usage.map((form) => `meshpack ${form}`).join("\n       "),
    description,
    "Flags:\n" + list(flags),
    ...extra.length > 0 ? ["Flags of the formats:\n" + list(extra)] : [],
    "Examples:\n" + examples.map((example) => "  " + example).join("\n"),
  ].join("\n\n");
}
