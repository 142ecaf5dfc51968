import { assert } from "../assert.ts";
import { chromium, inBrowser } from "../browser.ts";
import { inShell } from "../cli/shell.ts";
import { encode } from "../formats/gltf/scenes.ts";
import { flag } from "../three/scenes.ts";
import { hueOf, pixelsAtCentre, ready } from "../viewer/pages.ts";

Deno.test("the page of a scene", { ignore: !chromium }, (test) =>
  inShell(async (sh, { folder }) => {
    Deno.writeFileSync(`${folder}/flag.gltf`, encode(flag()));
    const { code, stderr } = sh(
      "meshpack view flag.gltf && meshpack view $ROOT/tests/cases/gltf/two_nodes.glb -o two.html",
    );
    assert.equal(code, 0, stderr);
    await inBrowser(async (open) => {
      await test.step("shows a mesh once for each node", async () => {
        const page = await open(`${folder}/two.html`);
        await page.addStyleTag({ content: "#hint, #axes { display: none }" });
        const size = 430, pixels = await pixelsAtCentre(page, size);
        const isDrawn = (x) => pixels.some((pixel, i) => i % size === x && hueOf(pixel) !== "background");
        const columns = Array.from({ length: size }, (_, x) => isDrawn(x) ? "#" : " ").join("");
        assert.match(columns, /^ *#+ {100,}#+ *$/);
      });
      await test.step("is textured, plays, and goes to a moment", async () => {
        const page = await ready(await open(`${folder}/flag.html`));
        await page.waitForFunction(() => document.querySelector("#share").valueAsNumber > 0);
        await page.uncheck("#run");
        const at = async (share) => {
          await page.fill("#share", share);
          return await pixelsAtCentre(page, 60);
        };
        const early = await at("0"), late = await at("0.9");
        assert(early.filter(([red, green]) => red > green + 30).length > 500 && new Set(early.map(String)).size > 200);
        assert.notDeepEqual(early, late);
        assert.deepEqual([await page.innerText("#seconds"), await page.isVisible("#colour")], [
          "0.90 of 1.00 s",
          false,
        ]);
      });
    }, { width: 720, height: 600 });
  }));
