// Damages a sample. Most damage is done inside a file's wrapping, whose sizes and checksums are then made right, so
// that it reaches the code behind those checks.

import { gzipSync, unzipSync, zipSync } from "npm:fflate@0.8.4";
import { bytesOf, concat, NUMBER_TYPES } from "../../core/arrays/arrays.ts";
import { ByteReader } from "../../core/bytes/bytes.ts";
import { crc32 } from "../../core/bytes/crc32.ts";
import { bytesSource } from "../../core/bytes/source.ts";
import { decodeText, encodeText } from "../../core/text/text.ts";
import { piecesOf } from "../../container/description.ts";
import { Catalog } from "../../container/catalog.ts";
import { RecordWriter } from "../../container/record_writer.ts";
import { PAYLOADS, STEP, writeStepHead } from "../../container/version2.ts";
import { encodeValue } from "../../container/value_coding.ts";
import { joinGlb, splitGlb } from "../../formats/gltf/glb.ts";
import { registry } from "../../mod.ts";
import { pick } from "../random.ts";
import { mutateBytes, mutateValue } from "./mutate.ts";

const NO_LIMIT = { maxBytes: Infinity };
const RECORD_WORDS = [...registry.codecs.map(({ name }) => name), ...NUMBER_TYPES, "string", "point", "cell", "face"];
const INSIDE = {
  mpk: damageContainer,
  npz: damageZip,
  glb: damageGlb,
  gltf: damageJson,
  json: damageJson,
  indices: damageSealed,
};

/** The files of a sample, with one of them damaged. */
export function damage({ name, files, codec }, random) {
  const path = random() < 0.5 ? name : pick(random, [...files.keys()]), inside = INSIDE[path.split(".").at(-1)];
  const original = files.get(path);
  let bytes = inside && random() < 0.9 ? inside(original, random, codec) : mutateBytes(original, random, !codec);
  if (path === name && random() < 0.02) {
    bytes = gzipSync(bytes, { mtime: 0 });
    if (random() < 0.5) bytes = mutateBytes(bytes, random);
  }
  return new Map(files).set(path, bytes);
}

function damageJson(bytes, random) {
  const json = JSON.parse(decodeText(bytes));
  do mutateValue(json, random); while (random() < 0.3);
  return encodeText(JSON.stringify(json));
}

/** For bytes that end in their checksum. */
function damageSealed(bytes, random) {
  return sealed(mutateBytes(bytes.subarray(0, -4), random));
}

function sealed(body) {
  return concat("uint8", [body, bytesOf(Uint32Array.of(crc32(body)))]);
}

function damageGlb(bytes, random) {
  const { text, bin = new Uint8Array(0) } = splitGlb(bytesSource(bytes), NO_LIMIT);
  return concat(
    "uint8",
    random() < 0.6 ? joinGlb(damageJson(text, random), bin) : joinGlb(text, mutateBytes(bin, random)),
  );
}

function damageZip(bytes, random) {
  const members = unzipSync(bytes), [name, other] = [0, 1].map(() => pick(random, Object.keys(members)));
  members[name] = random() < 0.1 ? members[other] : mutateBytes(members[name], random, true);
  return zipSync(members, { level: pick(random, [0, 0, 1]), mtime: "2000-01-01" });
}

/** Damages what a step's record says, or a payload: mostly one of `codec`. */
function damageContainer(bytes, random, codec) {
  const catalog = new Catalog(bytesSource(bytes), NO_LIMIT), streams = [];
  const steps = Array.from({ length: catalog.length }, (_, step) => {
    const { record, payloads } = catalog.step(step), [source] = payloads();
    const reader = new ByteReader(source.read(0, source.size));
    const sections = record.sections.filter(Array.isArray).map((section) => {
      // A piece gives the size of its data, and then of its order.
      const own = piecesOf(section).flatMap((piece) =>
        [1, 2].map((place) => ({ codec: section[0], piece, place, bytes: reader.bytes(piece[place]) }))
      );
      streams.push(...own.filter((stream) => stream.bytes.length > 0));
      return { section, own };
    });
    return { record, sections };
  });
  const isInRecord = random() < 0.3, wanted = streams.filter((stream) => stream.codec === codec);
  if (!isInRecord) {
    const stream = pick(random, wanted.length > 0 && random() < 0.8 ? wanted : streams);
    stream.bytes = mutateBytes(stream.bytes, random);
    stream.piece[stream.place] = stream.bytes.length;
  }
  const victim = isInRecord && pick(random, steps);
  const writer = new RecordWriter("series");
  let parent = 0;
  steps.forEach((step, number) => {
    const payloads = step.sections.map(({ section, own }) => {
      const payload = concat("uint8", own.map((stream) => stream.bytes));
      section[1] = crc32(payload);
      return payload;
    });
    if (step === victim) mutateValue(step.record, random, RECORD_WORDS);
    const head = { step: number, parent, keyInterval: 16, payloads: writer.add(PAYLOADS, payloads) };
    if (step === victim && random() < 0.1) head[pick(random, Object.keys(head))] = Math.floor(2 ** (32 * random())) - 1;
    // The description is not deflated, since that would take longer than the rest of a case.
    const body = concat("uint8", [writeStepHead(head).finish(), Uint8Array.of(0), encodeValue(step.record)]);
    writer.add(STEP, body);
    parent = crc32(body);
  });
  return concat("uint8", writer.finish());
}

/** Damages what a mesh keeps for its own format. A container could hold any value there, and does not look at it. */
export function damageSpelling({ extras, fields, sets, attachments }, random) {
  const kept = [extras, ...[...fields, ...sets].map((part) => part.extras), ...attachments.map(({ data }) => data)];
  mutateValue(kept.filter(Boolean), random);
}
