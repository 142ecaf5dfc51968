// The steps of a run in their stored form.

import { toStepRecord } from "../container/description.ts";
import type { Frame, Frames } from "../container/frame.ts";
import { damaged } from "../container/record_head.ts";
import { decodeValue } from "../container/value_coding.ts";
import { KEY_INTERVAL } from "../core/bytes/file_entry.ts";
import { bytesSource } from "../core/bytes/source.ts";

export interface StoredStep {
  description: Uint8Array;
  payloads: Uint8Array;
}

/** Some steps of a run, by their numbers. */
export type StoredSteps = ReadonlyMap<number, StoredStep>;

export function lostStep(): Error {
  return damaged("an earlier file that it is predicted from is lost");
}

export function framesOf(steps: StoredSteps): Frames {
  const frame = (step: number): Frame => {
    if (!steps.has(step)) throw lostStep();
    const { description, payloads } = steps.get(step)!, record = toStepRecord(decodeValue(description));
    return { record, offset: 0, size: payloads.length, payloads: () => [bytesSource(payloads)] };
  };
  return { length: Infinity, frame };
}

/** All that decoding the steps from `first` to `last` may need: those since a key step, and those that they share with. */
export function neededSteps(
  first: number,
  last: number,
  stored: (step: number) => StoredStep,
): Map<number, StoredStep> {
  const needed = new Map<number, StoredStep>();
  for (let step = first - first % KEY_INTERVAL; step <= last; step++) needed.set(step, stored(step));
  for (const [step, { description }] of needed) {
    for (const section of toStepRecord(decodeValue(description)).sections) {
      if (typeof section === "number" && !needed.has(step - section)) {
        needed.set(step - section, stored(step - section));
      }
    }
  }
  return needed;
}
