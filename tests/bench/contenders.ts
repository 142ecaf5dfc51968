// meshpack and its peers. `prepare(mesh, folder)` gives `encode`, `decode`, `size` of what `encode` gave, and `check`
// of what `decode` gave. A program has `peak`, its own memory, and `clock`, which times it without its start.

import { deflateSync, inflateSync } from "npm:fflate@0.8.4";
import { bytesOf, concat } from "../../core/arrays/arrays.ts";
import { compareMeshes, compress, decompress } from "../../mod.ts";
import { assert } from "../assert.ts";
import { hasPython, program, root } from "../outside.ts";
import { draco, meshoptimizer } from "./triangle_peers.ts";
import { time, watch, watchLine } from "./measure.ts";
import { arraysOf } from "./samples.ts";

function meshpack(options) {
  return {
    isOurs: true,
    reorders: options.reorder,
    prepare: (mesh) => ({
      encode: () => compress(mesh, options),
      decode: decompress,
      size: (bytes) => bytes.length,
      check: (back) => assert.equal(compareMeshes(mesh, back, { anyOrder: options.reorder }), undefined),
    }),
  };
}

export const fflate = {
  prepare(mesh) {
    const arrays = arraysOf(mesh).map(bytesOf);
    return {
      encode: () => arrays.map((bytes) => deflateSync(bytes, { level: 6 })),
      decode: (packed) => packed.map((bytes, i) => inflateSync(bytes, { out: new Uint8Array(arrays[i].length) })),
      size: (packed) => packed.reduce((sum, bytes) => sum + bytes.length, 0),
      check: (back) => assert.deepEqual(back, arrays),
    };
  },
};

/** The milliseconds that zstd's own benchmark finds, in memory. Starting it takes longer than most of its work. */
function zstdClock(level, folder) {
  const { stdout } = watch("zstd", "-q", ...level.replace("-", "-b").split(" "), "-i1", `${folder}/raw`);
  const { size } = Deno.statSync(`${folder}/raw`);
  const [encode, decode] = [...stdout.matchAll(/([\d.]+) MB\/s/g)].map(([, speed]) => size / speed / 1000);
  return { encode, decode };
}

async function xzClock(_, folder, { encode, decode }) {
  const start = await time(() => watchLine('xz --version >"$0/version"', folder));
  // On a tiny mesh the difference is lost in the noise, and could be negative.
  const net = async (run) => Math.max(start / 100, await time(run) - start);
  return { encode: await net(encode), decode: await net(decode) };
}

function command(name, level, clock) {
  return {
    applies: () => program(name),
    prepare(mesh, folder) {
      const raw = concat("uint8", arraysOf(mesh).map(bytesOf)), peaks = [];
      const filter = (flag, from, to) => {
        const result = watchLine(`${name} ${flag} -T1 <"$0/${from}" >"$0/${to}"`, folder);
        peaks.push(result.peak);
        return result;
      };
      Deno.writeFileSync(`${folder}/raw`, raw);
      const runs = { encode: () => filter(level, "raw", "packed"), decode: () => filter("-d", "packed", "back") };
      return {
        ...runs,
        clock: () => clock(level, folder, runs),
        size: () => Deno.statSync(`${folder}/packed`).size,
        check: () => assert.deepEqual(Deno.readFileSync(`${folder}/back`), raw),
        peak: () => Math.max(...peaks),
      };
    },
  };
}

/** One run of the script encodes, decodes, compares and keeps the time. Its memory is counted without Python's own. */
const blosc = {
  applies: () => hasPython("blosc"),
  prepare(mesh, folder) {
    const script = (...paths) => watch("/usr/bin/python3", `${root}tests/bench/blosc_peer.py`, ...paths);
    const paths = arraysOf(mesh).map((array, i) => {
      const path = `${folder}/${i}.${array.BYTES_PER_ELEMENT}`;
      Deno.writeFileSync(path, bytesOf(array));
      return path;
    });
    const { stdout, peak } = script(...paths), { size, ...times } = JSON.parse(stdout);
    return {
      encode() {},
      decode() {},
      check() {},
      size: () => size,
      clock: () => times,
      peak: () => peak - script().peak,
    };
  },
};

export const CONTENDERS = {
  "fast": meshpack({ level: "fast" }),
  "default": meshpack({ level: "default" }),
  "max": meshpack({ level: "max" }),
  "max, reorder": meshpack({ level: "max", reorder: true }),
  "fflate 6": fflate,
  "zstd -3": command("zstd", "-3", zstdClock),
  "zstd -19": command("zstd", "-19", zstdClock),
  "zstd -19 --long": command("zstd", "-19 --long", zstdClock),
  "Blosc, zstd": blosc,
  "xz -9": command("xz", "-9", xzClock),
  "meshoptimizer": meshoptimizer,
  "Draco": draco,
};
