// What an archive holds, and where the parts of each piece are.

import { toStepRecord } from "../container/description.ts";
import { type Frame, type Frames, sizeOfPayloads } from "../container/frame.ts";
import { damaged } from "../container/record_head.ts";
import type { Records } from "../container/records.ts";
import { decodeValue } from "../container/value_coding.ts";
import { ByteReader } from "../core/bytes/bytes.ts";
import { sliceSource } from "../core/bytes/source.ts";
import { MeshError } from "../core/errors.ts";
import type { Limits } from "../core/limits.ts";
import { type Expander, loadExpander, type Unzstd } from "./general.ts";
import { decodeListing, type Listed, LISTING, MAX_STEPS, type Piece, RECIPES } from "./listing.ts";
import { Recent } from "./recent.ts";
import type { Replay } from "./replayer.ts";
import { lostStep, neededSteps, type StoredSteps } from "./steps.ts";

/** What a record of recipes has for one piece. */
interface Instructions {
  /** One for each step. */
  descriptions: Uint8Array[];
  recipe: Uint8Array;
  /** Where the payloads of each step start in the piece's record, and where the last ends. */
  starts?: number[];
}

/** The bytes of recipes that are kept at hand. */
const KEPT_RECIPES = 48 << 20;
/** A small limit is meant for files, and does not apply to the records that many of them share. */
export const LEAST_RECORD_LIMIT = 64 << 20;

export class Contents {
  /** By name, in the order in which they were stored. A later member replaces an earlier one of its name. */
  readonly members = new Map<string, Listed>();
  /** The steps of each run. */
  readonly runs = new Map<number, Map<number, Piece>>();
  /** How many lists of members could not be read. */
  lostListings = 0;
  readonly #records: Records;
  readonly #expand: Expander;
  readonly #recipes = new Recent<number, Instructions[]>(KEPT_RECIPES);

  static async open(records: Records, limits: Limits, isSalvage = false, unzstd?: Unzstd): Promise<Contents> {
    if (records.content !== "archive") {
      throw new MeshError("the file holds a mesh, and is no archive of files; use convert");
    }
    const maxBytes = Math.max(limits.maxBytes, LEAST_RECORD_LIMIT);
    return new Contents(records, await loadExpander({ maxBytes }, unzstd), isSalvage);
  }

  private constructor(records: Records, expand: Expander, isSalvage: boolean) {
    this.#records = records;
    this.#expand = expand;
    for (const { kind, address } of records.list()) {
      try {
        if (kind === LISTING) {
          for (const member of decodeListing(expand(records.read(address, kind)))) this.#add(member);
        }
      } catch (error) {
        if (!isSalvage || !(error instanceof MeshError)) throw error;
        this.lostListings++;
      }
    }
  }

  replayOf(piece: Piece): Replay {
    const { size, hash, arrays } = piece;
    const isLast = !!arrays && !this.runs.get(arrays.run)!.has(arrays.step + arrays.count);
    return { recipe: this.#instructions(piece).recipe, size, hash, arrays: arrays && { ...arrays, isLast } };
  }

  /** The steps of a run, as the container's decoder takes them. */
  framesOf(run: number): Frames {
    return { length: Infinity, frame: (step) => this.#frame(run, step) };
  }

  /** Reads all that decoding these steps of a run may need. */
  stepsFor(run: number, first: number, last: number): StoredSteps {
    return neededSteps(first, last, (step) => {
      const { description, size, payloads } = this.#frame(run, step);
      return { description: description.slice(), payloads: payloads()[0].read(0, size).slice() };
    });
  }

  #frame(run: number, step: number): Frame & { description: Uint8Array } {
    const piece = this.runs.get(run)!.get(step);
    if (!piece) throw lostStep();
    const instructions = this.#instructions(piece), { descriptions } = instructions, { address } = piece.arrays!;
    const index = step - piece.arrays!.step, description = descriptions[index];
    if (!description) throw damaged("the description of a step is missing");
    let sum = 0;
    const starts = instructions.starts ??= [
      0,
      ...descriptions.map((bytes) => sum += sizeOfPayloads(toStepRecord(decodeValue(bytes)))),
    ];
    const [start, end] = starts.slice(index, index + 2);
    return {
      description,
      record: toStepRecord(decodeValue(description)),
      offset: address,
      size: end - start,
      payloads: () => this.#records.bodies(address, starts.at(-1)!).map((body) => sliceSource(body, start, end)),
    };
  }

  #add(member: Listed): void {
    this.members.delete(member.name);
    this.members.set(member.name, member);
    for (const piece of member.pieces) {
      if (!piece.arrays) continue;
      const { run, step, count } = piece.arrays, steps = this.runs.get(run) ?? new Map();
      for (let i = 0; i < count; i++) steps.set(step + i, piece);
      this.runs.set(run, steps);
    }
  }

  #instructions({ recipes: { address }, index }: Piece): Instructions {
    let all = this.#recipes.get(address);
    if (!all) {
      const bytes = this.#expand(this.#records.read(address, RECIPES)), reader = new ByteReader(bytes);
      for (all = []; reader.remaining > 0;) {
        const descriptions: Uint8Array[] = [];
        for (const count = reader.varint(); descriptions.length < Math.min(count, MAX_STEPS);) {
          descriptions.push(reader.block());
        }
        all.push({ descriptions, recipe: reader.block() });
      }
      this.#recipes.set(address, all, bytes.length);
    }
    if (index >= all.length) throw damaged("a recipe is missing", address);
    return all[index];
  }
}
