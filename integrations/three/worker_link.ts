// The page's end of the messages that worker.ts answers. Each request brings a port of its own for the answer.

import { MeshError } from "../../core/errors.ts";
import type { Unpacked } from "./unpack.ts";

export type Unpack = (container: ArrayBuffer) => Promise<Unpacked>;

/** The result, or the message of an error. */
export type Answer = Unpacked | string;

export function unpackerOn(worker: Worker): Unpack {
  const waiting = new Set<(answer: Answer) => void>();
  let failure: string | undefined;
  worker.addEventListener("error", ({ message }) => {
    failure = `the worker failed: ${message ?? "its script did not load"}`;
    for (const settle of waiting) settle(failure);
  });
  return (container) =>
    new Promise((resolve, reject) => {
      if (failure) throw new MeshError(failure);
      const { port1, port2 } = new MessageChannel();
      const settle = (answer: Answer): void => {
        waiting.delete(settle);
        port1.close();
        if (typeof answer === "string") reject(new MeshError(answer));
        else resolve(answer);
      };
      waiting.add(settle);
      port1.onmessage = ({ data }) => settle(data);
      // The container is copied, since the cache of three.js may hold it.
      worker.postMessage(container, [port2]);
    });
}
