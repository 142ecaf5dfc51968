import { existsSync, realpathSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { inFile, MeshError } from "../core/errors.ts";
import { type Plugin, type Registry, registry } from "../mod.ts";
import type { Args } from "./args.ts";

/** Adds what the modules of `--plugin` export to the built-in registry, and returns that. */
export async function loadPlugins({ flags }: Args): Promise<Registry> {
  const plugins = (): Plugin[] => [...registry.formats, ...registry.codecs];
  for (const file of new Set(flags.plugin)) {
    const url = file.startsWith("file:") ? new URL(file) : pathToFileURL(file), before = plugins();
    if (!existsSync(url)) throw new MeshError("cannot load the plugin: no such file", { file });
    // A linked module finds its own imports beside the real file.
    const module = await import(pathToFileURL(realpathSync(url)).href).catch((cause) => {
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
