// What an archive holds, and the way from a piece to its bytes.

import { ContainerDecoder, type DecodeSettings } from "../container/decoder.ts";
import { toStepRecord } from "../container/description.ts";
import { type Frame, type Frames, sizeOfPayloads } from "../container/frame.ts";
import { damaged } from "../container/record_head.ts";
import type { Records } from "../container/records.ts";
import { decodeValue } from "../container/value_coding.ts";
import { sameBits } from "../core/arrays/arrays.ts";
import { ByteReader } from "../core/bytes/bytes.ts";
import { MeshError } from "../core/errors.ts";
import type { Limits } from "../core/limits.ts";
import { type Mesh, sizeOfArrays } from "../core/mesh/mesh.ts";
import { validateMesh } from "../core/mesh/validate.ts";
import { type Expander, loadExpander } from "./general.ts";
import { decodeListing, type Listed, LISTING, type Piece, RECIPES, sha256 } from "./listing.ts";
import { Recent } from "./recent.ts";
import { replay } from "./recipe/replay.ts";

/** The description of a piece's arrays, which is empty if it has none, and its recipe. */
type Instructions = [description: Uint8Array, recipe: Uint8Array];

/** The bytes of recipes that are kept at hand. */
const KEPT_RECIPES = 48 << 20;
/** The bytes of arrays that are kept for the next steps of runs. */
export const KEPT_ARRAYS = 128 << 20;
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
  readonly #decoders = new Recent<number, ContainerDecoder>(KEPT_ARRAYS);
  /** A decoder takes one step at a time. */
  readonly #turns = new WeakMap<ContainerDecoder, Promise<unknown>>();

  static async open(records: Records, limits: Limits, isSalvage = false): Promise<Contents> {
    if (records.content !== "archive") {
      throw new MeshError("the file holds a mesh, and is no archive of files; use convert");
    }
    const maxBytes = Math.max(limits.maxBytes, LEAST_RECORD_LIMIT);
    return new Contents(records, await loadExpander({ maxBytes }), isSalvage);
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

  /** The bytes of a piece, checked against its SHA-256. */
  async bytesOf(piece: Piece, settings: DecodeSettings): Promise<Uint8Array> {
    const [, recipe] = this.#instructions(piece);
    const bytes = await replay(recipe, piece.size, piece.arrays && await this.#meshOf(piece, settings), settings);
    if (!sameBits(await sha256(bytes), piece.hash)) throw damaged("the bytes do not have their SHA-256");
    return bytes;
  }

  /** The steps of a run, as the container's decoder takes them. */
  framesOf(run: number): Frames {
    const steps = this.runs.get(run)!;
    const frame = (step: number): Frame => {
      const piece = steps.get(step);
      if (!piece) throw damaged("an earlier file that it is predicted from is lost");
      const record = toStepRecord(decodeValue(this.#instructions(piece)[0])), size = sizeOfPayloads(record);
      const { address } = piece.arrays!;
      return { record, offset: address, size, payloads: () => this.#records.bodies(address, size) };
    };
    return { length: steps.size, frame };
  }

  #add(member: Listed): void {
    this.members.delete(member.name);
    this.members.set(member.name, member);
    for (const piece of member.pieces) {
      if (!piece.arrays) continue;
      const { run, step } = piece.arrays;
      this.runs.set(run, (this.runs.get(run) ?? new Map()).set(step, piece));
    }
  }

  #instructions({ recipes: { address }, index }: Piece): Instructions {
    let all = this.#recipes.get(address);
    if (!all) {
      const bytes = this.#expand(this.#records.read(address, RECIPES)), reader = new ByteReader(bytes);
      for (all = []; reader.remaining > 0;) all.push([reader.block(), reader.block()]);
      this.#recipes.set(address, all, bytes.length);
    }
    if (index >= all.length) throw damaged("a recipe is missing", address);
    return all[index];
  }

  async #meshOf({ arrays }: Piece, settings: DecodeSettings): Promise<Mesh> {
    const { run, step } = arrays!;
    const decoder = this.#decoders.get(run) ?? new ContainerDecoder(this.framesOf(run), settings);
    this.#decoders.set(run, decoder, 0);
    const turn = (this.#turns.get(decoder) ?? Promise.resolve()).then(() => decoder.step(step));
    this.#turns.set(decoder, turn.then(() => {}, () => {}));
    const mesh = await turn;
    if (this.runs.get(run)!.has(step + 1)) this.#decoders.set(run, decoder, sizeOfArrays(mesh));
    else this.#decoders.delete(run);
    validateMesh(mesh);
    return mesh;
  }
}
