import { gridCells } from "../../core/mesh/cells.ts";
import { createMesh, summarize, writeFile } from "../../mod.ts";
import { assert } from "../assert.ts";
import { chromium, inBrowser } from "../browser.ts";
import { inShell } from "../cli/shell.ts";
import { hueOf, pixelsAtCentre, ready } from "./pages.ts";

const MARKUP = `</script><img src=x onerror="document.title='run'">&amp;`;

/** 3 x 3 x 3 cubes far from the origin. Only the one in the middle is hot, and only at time 0. */
function block(time) {
  const points = Array.from({ length: 64 }, (_, i) => [1e9 + i % 4, i >> 2 & 3, i >> 4]).flat();
  const cells = Array.from({ length: 27 }, (_, cell) => cell);
  return createMesh({
    points,
    cells: gridCells({ kind: "curvilinear", dimensions: [4, 4, 4] }),
    title: MARKUP,
    time,
    fields: [{ name: MARKUP, location: "cell", values: cells.map((cell) => cell === 13 && time === 0 ? 90 : 10) }],
    sets: [{ name: MARKUP + "set", kind: "cell", members: cells }],
  });
}

const red = (
  count,
) => [{ name: "paint", role: "color", values: new Uint8Array(3 * count).map((_, i) => i % 3 ? 0 : 255) }];
const STAR = [0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1, 0];

Deno.test(
  "the page, in Chromium",
  { ignore: !chromium },
  (test) =>
    inShell((sh, { folder }) =>
      inBrowser(async (open) => {
        const view = async (name, steps) => {
          await writeFile(`${folder}/${name}`, steps, { level: "fast" });
          assert.equal(sh(`meshpack view '${name}' -o page.html --force`).code, 0);
          return ready(await open(`${folder}/page.html`));
        };
        const name = "<i>&amp;.mpk", page = await view(name, [block(0), block(2.5)]);
        const hues = async (size) => new Set((await pixelsAtCentre(page, size)).map(hueOf));

        await test.step("names from the file stay text", async () => {
          assert.deepEqual([await page.title(), await page.textContent("h1")], [name, name]);
          assert.equal(await page.textContent("#title"), MARKUP);
          assert.deepEqual(await page.locator("option").allTextContents(), ["Plain", MARKUP, MARKUP + "set"]);
          assert.equal(await page.locator("img, h1 *").count(), 0);
        });

        await test.step("the bar has each section's share of the file", async () => {
          const file = Deno.readFileSync(`${folder}/${name}`), { sections } = await summarize(file);
          const parts = await page.$$eval(
            "#byte-bar div",
            (all) => all.map(({ title, style }) => [title, +style.flexGrow]),
          );
          assert.equal(parts.reduce((sum, [, bytes]) => sum + bytes, 0), file.length);
          assert.equal(
            parts.find(([title]) => title.startsWith("points"))[1],
            sections.find(({ role }) => role === "points").bytes,
          );
        });

        await test.step("the plane shows the cell inside, in the legend's colour", async () => {
          assert.deepEqual(await page.locator(".ticks span").allTextContents(), ["10", "50", "90"]);
          assert.deepEqual(await hues(9), new Set(["purple"]));
          await page.check("[name=axis][value=Z]");
          await page.fill("#position", "0.6");
          assert((await hues(9)).has("yellow"));
          assert.equal(await page.textContent("#kept"), "z ≤ 1.8 · 18 of 27 cells");
        });

        await test.step("a drag orbits, and the view can be reset", async () => {
          await page.mouse.move(330, 200);
          await page.mouse.down();
          await page.mouse.move(600, 200);
          await page.mouse.up();
          assert.deepEqual(await hues(9), new Set(["purple"]));
          await page.click("#reset");
          assert((await hues(9)).has("yellow"));
        });

        await test.step("the slider changes the step, and the legend keeps its range", async () => {
          await page.fill("#step", "1");
          assert.deepEqual(await hues(9), new Set(["purple"]));
          assert.match(await page.textContent("#moment"), /step 1 .* time 2\.5/);
          assert.equal(await page.locator(".ticks span").last().textContent(), "90");
          await page.check("#play");
          await page.locator("#moment", { hasText: "step 0" }).waitFor();
          await page.uncheck("#play");
        });

        await test.step("a set has its colour and its line in the legend", async () => {
          await page.selectOption("#colour", { index: 2 });
          assert.deepEqual(await hues(9), new Set(["blue"]));
          assert.deepEqual(await page.locator("#legend span").allTextContents(), [MARKUP + "set", "27"]);
        });

        await test.step("a wireframe has edges and no faces", async () => {
          await page.check("[name=style][value=Wireframe]");
          const pixels = (await pixelsAtCentre(page, 120)).map(hueOf);
          assert(pixels.includes("blue") && pixels.filter((hue) => hue === "background").length > pixels.length / 2);
        });

        await test.step("clouds and lines are drawn in their own colours, and an empty step is no fault", async () => {
          const cloud = createMesh({ points: STAR, fields: red(5) });
          await view("more.mpk", [
            cloud,
            createMesh({ ...cloud, cells: { type: "line", indices: [1, 2] } }),
            createMesh({ points: [] }),
          ]);
          const redPixels = async () => (await pixelsAtCentre(page, 40)).filter(([r, g]) => r > 2 * g).length;
          assert(Math.abs(await redPixels() - 7 * 7) < 20);
          await page.fill("#step", "1");
          assert([40, 80].includes(await redPixels()));
          await page.fill("#step", "2");
          assert.deepEqual(await hues(40), new Set(["background"]));
        });
      })
    ),
);
