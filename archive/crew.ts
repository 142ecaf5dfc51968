// Shares the work on an archive's files among threads. What a thread fails at is done here, which gives the true error.

import { KEY_INTERVAL } from "../core/bytes/file_entry.ts";
import { sizeOfArrays } from "../core/mesh/mesh.ts";
import { type CommonOptions, formatContext, type Settled } from "../core/plugins/options.ts";
import type { Analysis, Subject } from "./analysis.ts";
import type { Opened } from "./finder/layers.ts";
import { fromSent, type SentMesh } from "./implied.ts";
import { Recent } from "./recent.ts";
import type { Replay } from "./replayer.ts";
import type { StoredSteps } from "./steps.ts";

/** With `opened` a replay is only a check, and its bytes are not sent back. */
export type Task = { subject: Subject } | { replay: Replay; steps: StoredSteps; opened?: Opened[] };
export type Request = Task & { maxBytes?: number };
type SentAnalysis = Omit<Analysis, "steps"> & { steps: SentMesh[] };
/** Undefined after any failure. */
export type Answer = SentAnalysis | Uint8Array | undefined;

interface Thread {
  ask(request: Request): Promise<Answer>;
  stop(): void;
}

/** Options, with the means to start a thread if the plugins are those that it would have. */
export type Crewed<T> = Settled<T> & { startThread?(): Promise<Thread> };

interface Seat {
  thread?: Promise<Thread>;
  isReady: boolean;
  /** The requests that are not answered yet. */
  load: number;
}

/** A larger file is not copied to a thread. Its arrays are large enough for the container's own workers. */
const MAX_SENT = 32 << 20;
/** A thread with this many requests is behind, and is given no file that can be analysed here. */
const BUSY = 8;

export class Crew {
  readonly #options: Crewed<CommonOptions>;
  readonly #seats: Seat[];
  /** Who has decoded the steps before, by run and key step. */
  readonly #places = new Recent<string, Seat>(256, 1);

  constructor(options: Crewed<CommonOptions>, size: number) {
    this.#options = options;
    this.#seats = Array.from({ length: options.startThread ? size : 0 }, () => ({ isReady: false, load: 0 }));
  }

  /** Whether a piece of this size would be replayed by a thread. */
  takes(size: number): boolean {
    return this.#seats.length > 0 && size <= MAX_SENT;
  }

  /** Undefined if no thread has the time. */
  analyse(subject: Subject): Promise<Analysis | undefined> | undefined {
    // Each request that waits has a copy of the host.
    if (!this.takes(subject.bytes.length + (subject.host ? BUSY * sizeOfArrays(subject.host) : 0))) return undefined;
    const seat = this.#idlest();
    this.#start(seat);
    if (!seat.isReady || seat.load >= BUSY) return undefined;
    return this.#ask<SentAnalysis>(seat, { subject }).then((sent) =>
      sent && { ...sent, steps: sent.steps.map((step) => fromSent(step, formatContext(this.#options))) }
    );
  }

  replay(replay: Replay, steps: StoredSteps, opened?: Opened[]): Promise<Uint8Array | undefined> {
    const { arrays } = replay, key = arrays && `${arrays.run} ${Math.floor(arrays.step / KEY_INTERVAL)}`;
    const seat = (key && this.#places.get(key)) || this.#idlest();
    if (key) this.#places.set(key, seat, 1);
    return this.#ask(seat, { replay, steps, opened });
  }

  /** Stops the threads. They start again when they are needed. */
  rest(): void {
    for (const seat of this.#seats) {
      seat.thread?.then((thread) => thread.stop(), () => {});
      Object.assign(seat, { thread: undefined, isReady: false });
    }
  }

  #idlest(): Seat {
    return this.#seats.reduce((best, seat) => seat.load < best.load ? seat : best);
  }

  #start(seat: Seat): Promise<Thread> {
    if (!seat.thread) (seat.thread = this.#options.startThread!()).then(() => seat.isReady = true, () => {});
    return seat.thread;
  }

  async #ask<T extends Answer>(seat: Seat, task: Task): Promise<T | undefined> {
    seat.load++;
    try {
      return await (await this.#start(seat)).ask({ ...task, maxBytes: this.#options.maxBytes }) as T;
    } catch {
      return undefined;
    } finally {
      seat.load--;
    }
  }
}
