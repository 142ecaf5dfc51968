import type { Wait } from "./dependencies.ts";
import type { Outcome } from "./history.ts";
import type { Slot } from "./slots.ts";

/** Stores each array once. All start together and wait only for what they ask for, so that workers can share them. */
export function storeAll(
  slots: readonly Slot[],
  store: (slot: Slot, wait: Wait) => Promise<Outcome>,
): Promise<Outcome[]> {
  const started = new Map<Slot, Promise<Outcome>>();
  const start = (slot: Slot): Promise<Outcome> => started.get(slot) ?? started.set(slot, store(slot, wait)).get(slot)!;
  const wait: Wait = async (key) => {
    const slot = slots.find((slot) => slot.key === key);
    return slot && await start(slot);
  };
  return Promise.all(slots.map(start));
}
