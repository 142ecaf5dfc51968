import { corpus } from "../outside.ts";
import { corpusSamples } from "./corpus.ts";
import { testReleases } from "./releases.ts";
import { assertHeld } from "./samples.ts";

testReleases("its containers of the corpus decode to the same bits", async (release) => {
  await assertHeld(corpusSamples(release));
}, { ignore: !corpus });
