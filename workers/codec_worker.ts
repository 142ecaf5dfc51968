// Runs the built-in codecs for a pool.

import * as codecs from "../codecs/mod.ts";
import { decodeJob } from "../core/plugins/jobs.ts";
import { Registry } from "../core/plugins/registry.ts";
import type { Answer, Request } from "./pool.ts";
import { serve } from "./thread.ts";

const registry = new Registry().use(codecs);

await serve<Request, Answer>(({ codec: name, job }, moved) => {
  try {
    const codec = registry.codec(name);
    if ("values" in job) return { result: codec.encode(job.values, job.part, job.context) };
    const result = decodeJob(codec, job);
    moved.push(result.buffer as ArrayBuffer);
    return { result };
  } catch (error) {
    return { error };
  }
});
