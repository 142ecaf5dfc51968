// Archives against other programs' files, seeded damage and real kills. The benchmark runs more of each.

import { assert } from "../assert.ts";
import { trip } from "../archive/trip.ts";
import { damageTrials, killTrials, mutationTrials } from "../archive/trials.ts";
import { filesIn } from "../formats/trip.ts";
import { fixturePaths, hasPython, inFolder, program, root, run } from "../outside.ts";

const ignore = !hasPython("zlib") || !program("gzip") || !program("node");

Deno.test(
  "the streams of zlib, GNU gzip and Node are opened, and Python's numbers are found",
  { ignore },
  () =>
    inFolder(async (folder) => {
      assert.equal(run("/usr/bin/python3", [root + "tests/archive/outside_files.py", folder]).code, 0);
      const { members } = await trip(Object.fromEntries(filesIn(folder)), { level: "fast" });
      for (const { name, method } of Object.values(members)) assert.notEqual(method, "bytes", name);
    }),
);

Deno.test("the cases, the fixtures and seeded mutations of them come back", async () => {
  const files = [...filesIn(root + "tests/cases"), ...fixturePaths().map((path) => [path, Deno.readFileSync(path)])];
  assert.ok(await mutationTrials(files.filter(([, bytes]) => bytes.length > 1000), 2) > 50);
});

Deno.test("no damage gives a wrong byte, and a flipped bit costs 16 members at most", async () => {
  assert.deepEqual((await damageTrials(40)).flip.filter((lost) => lost > 16), []);
});

Deno.test("kill -9 during an append leaves the old members or all", async () => {
  assert.equal((await killTrials(3)).length, 3);
});
