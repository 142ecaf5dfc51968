// Finds the best of several codecs for an array, running as few of them as it can.

import type { Codec, Encoding, Level } from "../core/plugins/codec.ts";
import type { EncodeJob, Runner } from "../core/plugins/jobs.ts";
import { blockOf } from "./blocks.ts";

/** An array in its stored form. */
export interface Coded {
  codec: string;
  /** The number of values in each piece but the last, or 0 if there is one piece. */
  blockLength: number;
  pieces: Encoding[];
  /** The numbers of the slots of the fields that it uses. */
  links?: number[];
}

/** A codec, the size that it is expected to give, and its result if it has been run. */
interface Candidate {
  codec: Codec;
  size: number;
  coded?: Coded;
}

const BLOCK_LENGTH = 1 << 20;
/** A sample is this share of the values, between a least and a greatest number of them. */
const SAMPLES: Record<Level, [share: number, least: number, most: number]> = {
  fast: [1 / 64, 1 << 11, 1 << 15],
  default: [1 / 24, 1 << 13, 1 << 17],
  max: [1 / 8, 1 << 16, 1 << 18],
};
/** Another codec is run only if it is expected to give less than this share of the best result so far. */
const MARGINS: Record<Level, number> = { fast: 0.75, default: 0.92, max: 1.04 };
/** What a byte from a slow codec counts for. */
const HANDICAPS: Record<Level, number> = { fast: 1.25, default: 1.25, max: 1 };

export function sizeOf({ pieces }: Coded): number {
  return pieces.reduce((sum, { data, order }) => sum + data.length + (order?.length ?? 0), 0);
}

/** The best encoding that is found, or undefined if every codec declines. `onDone` is told of finished bytes. */
export async function encodeBest(
  codecs: readonly Codec[],
  job: EncodeJob,
  runner: Runner,
  onDone: (bytes: number) => void,
): Promise<Coded | undefined> {
  const candidates: Candidate[] = [];
  // Samples serve to rank block codecs. If there is only one, it is simply run first.
  const sampled = codecs.filter((codec) => codec.blocks && !codec.estimate && !codec.slow);
  for (const codec of codecs) {
    const isFirst = codecs.length === 1 || sampled.length === 1 && sampled[0] === codec;
    candidates.push(isFirst ? { codec, size: 0 } : await assess(codec, job, runner));
  }
  const { level } = job.context;
  const priceOf = (codec: Codec, size: number): number => codec.slow ? HANDICAPS[level] * size : size;
  // The most promising quick codec is always run, since a slow one is judged against it.
  candidates.sort((a, b) => Number(a.codec.slow ?? false) - Number(b.codec.slow ?? false) || a.size - b.size || 0);
  let best: Coded | undefined, least = Infinity, reported = 0;
  const report = (bytes: number): void => {
    bytes = Math.min(bytes, job.values.byteLength - reported);
    reported += bytes;
    if (bytes > 0) onDone(bytes);
  };
  for (let { codec, size, coded } of candidates) {
    if (best && !coded && !(priceOf(codec, size) < MARGINS[level] * least)) continue;
    coded ??= await encodeWith(codec, job, runner, report);
    const price = coded ? priceOf(codec, sizeOf(coded)) : Infinity;
    if (price < least) [best, least] = [coded, price];
  }
  if (best) report(job.values.byteLength);
  return best;
}

async function assess(codec: Codec, job: EncodeJob, runner: Runner): Promise<Candidate> {
  const { values, part, context } = job;
  if (codec.estimate) return { codec, size: codec.estimate(values, part, context) };
  const [share, least, most] = SAMPLES[context.level], rows = part.length / part.components;
  const sampleRows = Math.ceil(Math.min(most, Math.max(least, share * part.length)) / part.components);
  if (!codec.blocks || 2 * sampleRows > rows) {
    const coded = await encodeWith(codec, job, runner);
    return { codec, size: coded ? sizeOf(coded) : Infinity, coded };
  }
  // The start of an array is often unlike the rest: a boundary, or a plane of zeros.
  const sample = cut(job, Math.floor((rows - sampleRows) * 0.55) * part.components, sampleRows * part.components);
  const encoding = await runner.encode(codec, sample);
  return { codec, size: encoding ? encoding.data.length * rows / sampleRows : Infinity };
}

function cut({ values, part, context }: EncodeJob, start: number, length: number): EncodeJob {
  const block = blockOf(part, context, start, length);
  return {
    ...block,
    values: values.subarray(start, start + length),
    context: { ...block.context, level: context.level },
  };
}

async function encodeWith(
  codec: Codec,
  job: EncodeJob,
  runner: Runner,
  onDone?: (bytes: number) => void,
): Promise<Coded | undefined> {
  const { length, components } = job.part, count = codec.blocks ? Math.round(length / BLOCK_LENGTH) : 1;
  const blockLength = count > 1 ? Math.ceil(length / components / count) * components : 0;
  const jobs = blockLength
    ? Array.from({ length: Math.ceil(length / blockLength) }, (_, i) => cut(job, i * blockLength, blockLength))
    : [job];
  const pieces = await Promise.all(jobs.map(async (piece) => {
    const encoding = await runner.encode(codec, piece);
    if (encoding) onDone?.(piece.values.byteLength);
    return encoding;
  }));
  return pieces.every((piece) => piece !== undefined) ? { codec: codec.name, blockLength, pieces } : undefined;
}
