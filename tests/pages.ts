// The pages of the manual, by their paths in the repository.

import { readdirSync } from "node:fs";
import { root } from "./outside.ts";

export const PAGES = ["README.md", ...readdirSync(root + "docs", { recursive: true }).map((name) => `docs/${name}`)]
  .filter((page) => page.endsWith(".md"));

export const textOf = (page) => Deno.readTextFileSync(root + page);
