import { createMesh, summarize } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { inFolder, program, root, run } from "../../outside.ts";
import { below, seeded } from "../../random.ts";
import { roundTrip, roundTripWith } from "../harness.ts";

const holding = (data) => createMesh({ points: [], attachments: [{ kind: "test/text", name: "a", data }] });
const sectionOf = async (data) => (await summarize(await roundTrip(holding(data), { level: "max" }))).sections[0];

Deno.test(
  "at max, prose and cards are smaller than xz makes them",
  { ignore: !program("xz") },
  () =>
    inFolder(async (folder) => {
      const random = seeded(1), field = (value) => String(value).padStart(8);
      const cards = Array.from(
        { length: 600 },
        (_, i) => `FORCE   ${[7, i, below(random, 3), 1.5].map(field).join("")}\n`,
      );
      for (const text of [Deno.readTextFileSync(root + "docs/container.md"), cards.join("")]) {
        Deno.writeTextFileSync(`${folder}/text`, text);
        const { codec, bytes } = await sectionOf(text);
        assert.equal(codec, "byte-mix");
        assert.ok(bytes < 0.95 * run("xz", ["-9c", `${folder}/text`]).bytes.length);
      }
    }),
);

Deno.test("noise is left to deflate, and comes back through byte-mix too, as do long runs", async () => {
  const random = seeded(2), noise = Uint8Array.from({ length: 5000 }, () => below(random, 256));
  assert.notEqual((await sectionOf(noise)).codec, "byte-mix");
  for (const data of [noise, new Uint8Array(50_000), new Uint8Array(50_000).fill(255)]) {
    assert.ok(await roundTripWith("byte-mix", holding(data)));
  }
});
