// The manual is whole: its links lead somewhere, and every codec is specified. slow/manual_test.ts runs its code.

import { readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { DECODERS } from "../codecs/decoders.ts";
import { assert } from "./assert.ts";
import { root } from "./outside.ts";
import { PAGES, textOf } from "./pages.ts";

const SPECIFICATIONS = readdirSync(root + "codecs", { recursive: true }).map((name) => `codecs/${name}`)
  .filter((page) => page.endsWith("/spec.md"));

Deno.test("every link in the manual leads to a file, and to a heading there", () => {
  const anchorsOf = (page) =>
    [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-")
    );
  for (const page of [...PAGES, ...SPECIFICATIONS]) {
    for (
      const [, path, anchor] of textOf(page).replace(/^```[^]*?^```/gm, "").matchAll(/\]\(([^):#]*)(?:#([^)]*))?\)/g)
    ) {
      const target = path ? join(dirname(page), path) : page;
      Deno.statSync(root + target);
      if (anchor) assert.ok(anchorsOf(target).includes(anchor), `${page} links to ${target}#${anchor}`);
    }
  }
});

Deno.test("every codec has a specification of its bytes, and the overview links to each specification", () => {
  for (const { name } of DECODERS) assert.match(textOf(`codecs/${name}/spec.md`), /^## (Bytes|The walk)$/m, name);
  for (const page of SPECIFICATIONS) assert.ok(textOf("docs/codecs.md").includes(`](../${page})`), page);
});
