import { type Format, registry } from "../mod.ts";
import { has, UsageError } from "./args.ts";
import { type Command, Flags } from "./command.ts";
import { table } from "./layout.ts";
import { print, printJson } from "./terminal.ts";

export const command: Command = {
  usage: ["plugins [--json]"],
  description: "Lists the formats and codecs, with any that --plugin adds.",
  flags: [Flags.json],
  examples: ["meshpack plugins", "meshpack plugins --plugin ./off_format.ts"],
  run(args): Promise<number> {
    if (args.positionals.length > 0) throw new UsageError("plugins takes no file; load a module with --plugin");
    const formats = registry.formats.map((format) => {
      const { name, extensions, description = "" } = format;
      return { name, extensions, abilities: abilitiesOf(format), description };
    });
    const codecs = registry.codecs.map(({ name, description = "" }) => ({ name, description }));
    const formatRows = formats.map((f) => [f.name, f.extensions.join(" "), f.abilities.join(" "), f.description]);
    const text = `Formats\n${table(formatRows)}\n\nCodecs\n${table(codecs.map(Object.values))}`;
    if (has(args, "json")) printJson({ formats, codecs });
    else print(text);
    return Promise.resolve(0);
  },
};

function abilitiesOf({ read, readSeries, write, writeSeries }: Format): string[] {
  return [...read ?? readSeries ? ["read"] : [], ...write ?? writeSeries ? ["write"] : []];
}
