// The C header, compiled with sanitizers, against the TypeScript.

import { Buffer } from "node:buffer";
import { execFileSync } from "node:child_process";
import { decodeIndices, encodeIndices, pairTriangles, unpairTriangles } from "../../gpu.ts";
import { assert } from "../assert.ts";
import { buffers, extremes, goldenEncodings, optimized, sealed, shuffledSheet } from "../codecs/gpu/buffers.ts";
import { inFolder, program, root } from "../outside.ts";
import { seeded } from "../random.ts";

const DRIVER = `${root}tests/slow/c_header_driver.c`, WARNINGS = ["-Wall", "-Wextra", "-Wpedantic", "-Werror"];
const bufferOf = (array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength);

/** For each request, the bytes of the indices, or undefined if the header refuses it. */
function ask(driver, requests) {
  const input = requests.flatMap(([kind, array]) => [Uint32Array.of(kind, array.byteLength), array].map(bufferOf));
  Deno.writeFileSync(`${driver}.in`, Buffer.concat(input));
  execFileSync("sh", ["-c", '"$0" < "$0.in" > "$0.out"', driver]);
  const output = bufferOf(Deno.readFileSync(`${driver}.out`));
  let at = 0;
  return requests.map(() => {
    const [status, size] = [at, at + 4].map((place) => output.readUint32LE(place));
    at += 8 + size;
    return status === 0 ? output.subarray(at - size, at) : undefined;
  });
}

Deno.test("the C header", { ignore: !program("gcc") || !program("g++") }, (t) =>
  inFolder(async (folder) => {
    const driver = `${folder}/driver`, sanitizers = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"];
    execFileSync("gcc", ["-std=c99", "-O1", ...WARNINGS, ...sanitizers, DRIVER, "-o", driver]);
    execFileSync("g++", ["-x", "c++", "-std=c++11", "-fsyntax-only", ...WARNINGS, DRIVER]);
    const all = [
      ...buffers(),
      optimized(shuffledSheet(200)),
      ...Object.values(extremes(9000)).map(({ indices }) => indices),
    ];

    await t.step("decodes as decodeIndices does, in both versions", () => {
      const encodings = all.flatMap((indices) => [false, true].map((exact) => encodeIndices(indices, { exact })));
      encodings.push(...goldenEncodings().map(({ bytes }) => bytes));
      ask(driver, encodings.map((bytes) => [0, bytes])).forEach((answer, i) => {
        assert.ok(answer?.equals(bufferOf(decodeIndices(encodings[i]))), `buffer ${i}`);
      });
    });

    await t.step("unpairs as unpairTriangles does, and refuses a cut buffer", () => {
      const paired = all.map((indices) => pairTriangles(indices)).filter(({ length }) => length > 0);
      const requestOf = (array) => [array.BYTES_PER_ELEMENT, array];
      ask(driver, paired.map(requestOf)).forEach((answer, i) =>
        assert.ok(answer?.equals(bufferOf(unpairTriangles(paired[i]))))
      );
      assert.ok(ask(driver, paired.map((array) => requestOf(array.subarray(0, -1)))).every((answer) => !answer));
    });

    await t.step("stays within bounds on damage under a good checksum, and refuses most of it", () => {
      const random = seeded(5), bodies = goldenEncodings().map(({ bytes }) => bytes.subarray(0, -4));
      const requests = Array.from({ length: 6000 }, (_, i) => {
        const body = bodies[i % 2], at = Math.floor(random() ** 2 * body.length);
        return [0, sealed(i % 10 < 2 ? body.subarray(0, at) : body.with(at, body[at] ^ 1 << 8 * random()))];
      });
      assert.ok(ask(driver, requests).filter((answer) => !answer).length > 4000);
    });
  }));
