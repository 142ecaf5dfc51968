/**
 * The script of a worker that decodes containers for `MeshpackLoader.setWorker`.
 *
 * @module
 */

import { unpack } from "./unpack.ts";
import type { Answer } from "./worker_link.ts";

self.addEventListener("message", async (event) => {
  const { data, ports: [port] } = event as MessageEvent<ArrayBuffer>;
  const answer: Answer = await unpack(data).catch((error: Error) => error.message);
  port.postMessage(answer, typeof answer === "string" ? [] : answer.views);
  port.close();
});
