import { BYTE_ORDER, type Format } from "../../plugin.ts";
import { CELL_TYPE, INDEX_BASE } from "./options.ts";

/** One binary array without a header, which options describe: rows of points, or with `cellType` rows of cells. */
export const raw: Format = {
  name: "raw",
  description: "A binary array without a header, described by options",
  extensions: [".raw", ".bin"],
  options: [
    { name: "type", value: "TYPE", description: "the number type of a raw array: float32, float64, int32, uint16..." },
    { name: "components", value: "N", description: "the values in a row of a raw array (default 3, or a cell's size)" },
    BYTE_ORDER,
    { name: "skip", value: "BYTES", description: "the bytes before a raw array (default 0)" },
    { name: "cells", value: "FILE", description: "a raw array of cells, in the folder of the raw points" },
    { name: "indexType", value: "TYPE", description: "the number type of that array (default int32)" },
    CELL_TYPE,
    INDEX_BASE,
  ],
  read: async (source, context) => (await import("./headerless.ts")).readRaw(source, context),
  async *write(mesh, context): AsyncGenerator<Uint8Array> {
    yield* (await import("./headerless.ts")).writeRaw(mesh, context);
  },
};

/** Binary arrays without headers, described by a JSON file beside them. */
export const rawJson: Format = {
  name: "raw-json",
  description: "Binary arrays without headers, described by a JSON file",
  extensions: [".json"],
  detect: ({ text }) => /^\s*\{/.test(text) && /"(points|vertices)"\s*:\s*\{/.test(text) && "maybe",
  read: async (source, context) => (await import("./description.ts")).readDescribed(source, context),
  async *write(mesh, context): AsyncGenerator<Uint8Array> {
    yield* (await import("./description.ts")).writeDescribed(mesh, context);
  },
};

/** One NumPy array: a row for each point, or an array of any other shape. */
export const npy: Format = {
  name: "npy",
  description: "One NumPy array, such as a list of points",
  extensions: [".npy"],
  detect: (head) => head.bytes[0] === 0x93 && head.text.startsWith("NUMPY", 1),
  read: async (source, context) => (await import("./npy.ts")).readNpy(source, context),
  async *write(mesh, context): AsyncGenerator<Uint8Array> {
    yield* (await import("./npy.ts")).writeNpy(mesh, context);
  },
};

/** NumPy's archive of named arrays. */
export const npz: Format = {
  name: "npz",
  description: "NumPy arrays by name: points, cells and fields",
  extensions: [".npz"],
  options: [CELL_TYPE, INDEX_BASE],
  detect: ({ bytes, text }) => bytes[2] === 3 && bytes[3] === 4 && text.startsWith("PK") && text.includes(".npy"),
  read: async (source, context) => (await import("./npz.ts")).readNpz(source, context),
  async *write(mesh, context): AsyncGenerator<Uint8Array> {
    yield* (await import("./npz.ts")).writeNpz(mesh, context);
  },
};

/** Columns of text with blanks between them. Like `csv` and `tsv`, it reads any separator. */
export const xyz: Format = {
  ...textFormat("xyz", "blanks", " "),
  extensions: [".xyz", ".pts", ".asc", ".txt"],
  detect: ({ text }) => looksLikeColumns(text) && "maybe",
};

/** Whether rows of numbers start early, and are not the nodes of a mesh, among its keywords, counts and elements. */
function looksLikeColumns(text: string): boolean {
  const start = text.slice(0, 256).search(/^(?:[ \t]*[-+.\d][-+.\de]*[ \t,;]){2}[ \t]*[-+.\d]/im);
  if (start < 0 || /^\s*(\*[a-z]|NDIME\s*=|\w*OFF$|FoamFile|-1$)/im.test(text)) return false;
  // The last line may be cut short.
  const rows = text.slice(start).split("\n").slice(0, -1).filter((line) => /^[-+.\de \t]+$/i.test(line));
  return new Set(rows.map((row) => row.trim().split(/\s+/).length).filter((width) => width > 1)).size <= 1;
}

/** Columns of text with commas between them. */
export const csv: Format = textFormat("csv", "commas", ",");

/** Columns of text with tabs between them. */
export const tsv: Format = textFormat("tsv", "tabs", "\t");

function textFormat(name: string, separators: string, separator: string): Format {
  return {
    name,
    description: `Points and their values, as columns of text with ${separators}`,
    extensions: ["." + name],
    options: [
      { name: "columns", value: "X,Y,Z", description: "a table's columns of coordinates, by heading or number from 1" },
    ],
    read: async (source, context) => (await import("./text.ts")).readText(source, context),
    async *write(mesh, context): AsyncGenerator<Uint8Array> {
      yield* (await import("./text.ts")).writeText(mesh, separator, context);
    },
  };
}
