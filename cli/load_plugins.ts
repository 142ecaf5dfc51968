import { existsSync, realpathSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { inFile, MeshError } from "../core/errors.ts";
import { type Plugin, type Registry, registry } from "../mod.ts";
import type { Args } from "./args.ts";

/** The modules of `--plugin` by their real paths, since a linked one finds its own imports beside the real file. */
export function pluginFiles({ flags }: Args): Map<string, string> {
  return new Map(
    flags.plugin?.map((file) => {
      const url = file.startsWith("file:") ? new URL(file) : pathToFileURL(file);
      if (!existsSync(url)) throw new MeshError("cannot load the plugin: no such file", { file });
      return [realpathSync(url), file];
    }),
  );
}

/** Adds what the modules of `--plugin` export to the built-in registry, and returns that. */
export async function loadPlugins(args: Args): Promise<Registry> {
  const plugins = (): Plugin[] => [...registry.formats, ...registry.codecs];
  for (const [path, file] of pluginFiles(args)) {
    const before = plugins();
    const module = await import(pathToFileURL(path).href).catch((cause) => {
      throw new MeshError(`cannot load the plugin: ${String(cause?.message).split("\n")[0]}`, { file }, { cause });
    });
    try {
      registry.use(module);
    } catch (error) {
      throw inFile(error, file);
    }
    if (plugins().every((plugin) => before.includes(plugin))) {
      throw new MeshError("the module exports no format and no codec", { file });
    }
  }
  return registry;
}
