// Gathers the modules of the viewer's page, from this package and from three.js and fflate where they are installed.
// The browser links them by an import map, so no bundler is needed. The npm package holds the result instead.

import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import * as nodeModule from "node:module";
import { gzipSync } from "node:zlib";
import { sibling } from "../workers/thread.ts";

/** An import or an export, up to the name of its module. */
const IMPORT = /(^(?:import|export)\b[\w\s{},*$]*?(?:\bfrom)?\s*|\bimport\()["']([^"'\n]+)["'](?=[;)])/gm;
/** A comment that starts a line, but no licence. Without them, three.js is half the size. */
const COMMENT = /^[ \t]*(?:\/\*\*(?!\s*\* @license)[^]*?\*\/\s*|\/\/.*)/gm;

/** The script as {@linkcode PageContent} takes it. */
export async function pageScript(): Promise<string> {
  // Deno finds only the packages that it has loaded.
  await Promise.all([import("../viewer/three.ts"), import("../core/bytes/deflate.ts")]);
  const names = new Map([[sibling("../viewer/main", import.meta.url).href, "m0"]]),
    modules: Record<string, string> = {};
  const packages = new Map<string, string>();
  for (const [url, name] of names) {
    const source = readFileSync(new URL(url), "utf8");
    const code = url.endsWith(".ts") ? nodeModule.stripTypeScriptTypes(source, { mode: "transform" }) : source;
    modules[name] = code.replace(COMMENT, "").replace(IMPORT, (_, start: string, specifier: string) => {
      const target = specifier.startsWith(".") ? new URL(specifier, url).href : locate(specifier, packages);
      if (!names.has(target)) names.set(target, `m${names.size}`);
      return `${start}"${names.get(target)}"`;
    });
  }
  return Buffer.from(gzipSync(JSON.stringify(modules))).toString("base64");
}

/** The file of a package. three.js names itself without a version, and fflate has a build for browsers. */
function locate(specifier: string, packages: Map<string, string>): string {
  const bare = specifier.replace(/^npm:|@[\d.]+/g, "");
  if (!packages.has(bare)) packages.set(bare, import.meta.resolve(specifier + (bare === "fflate" ? "/browser" : "")));
  return packages.get(bare)!;
}
