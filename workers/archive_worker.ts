// Analyses and replays files for archive/crew.ts, with the built-in formats and codecs.

import { analyse } from "../archive/analysis.ts";
import type { Answer, Request } from "../archive/crew.ts";
import { recalling } from "../archive/finder/layers.ts";
import { toSent } from "../archive/implied.ts";
import { decodeSettings, Replayer } from "../archive/replayer.ts";
import { framesOf } from "../archive/steps.ts";
import * as codecs from "../codecs/mod.ts";
import { Registry } from "../core/plugins/registry.ts";
import { FIRST_FORMATS, LATER_FORMATS, UNREAD_FORMATS } from "../formats/mod.ts";
import { serve } from "./thread.ts";

const registry = new Registry().use(codecs).provide(FIRST_FORMATS, LATER_FORMATS, UNREAD_FORMATS);
let replayer: Replayer | undefined, turn: Promise<Answer> = Promise.resolve(undefined);

async function answer(request: Request, moved: ArrayBuffer[]): Promise<Answer> {
  const options = { registry, maxBytes: request.maxBytes };
  if ("subject" in request) {
    const analysis = await analyse(request.subject, options);
    return { ...analysis, steps: analysis.steps.map(toSent) };
  }
  const { replay, steps, opened } = request;
  replayer ??= new Replayer(decodeSettings(options));
  const bytes = await replayer.bytesOf(replay, framesOf(steps), opened && await recalling(opened));
  if (opened) return new Uint8Array();
  moved.push(bytes.buffer as ArrayBuffer);
  return bytes;
}

await serve<Request, Answer>((request, moved) => turn = turn.then(() => answer(request, moved)).catch(() => undefined));
