// NumPy's format for one array (numpy.lib.format): a magic string, a header that is a Python literal, and the data.

import {
  bytesOf,
  checkSize,
  decodeText,
  encodeText,
  gather,
  type Limits,
  MAX_NAME_BYTES,
  MeshError,
  NUMBER_TYPES,
  type NumberType,
  quote,
  Scanner,
  type Source,
  typeOf,
  viewOf,
  widthOf,
} from "../../plugin.ts";
import { type NdArray, sizeOf } from "./nd_array.ts";

const MAGIC = [0x93, ...encodeText("NUMPY")];
const MAX_AXES = 64;

/** Whether bytes start as a .npy file does. */
function isNpy(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, i) => bytes[i] === byte);
}

/** Reads a .npy file. */
export function decodeNpy(source: Source, limits: Limits): NdArray {
  const scanner = new Scanner(source, { binary: true }), { descr, shape, isFortran } = readHeader(scanner);
  const [, order, kind, digits] = /^([<>|=]?)([a-z])(\d+)$/i.exec(descr) ?? [];
  const count = sizeOf(shape), littleEndian = order !== ">", width = Number(digits);
  const type = kind === "b" && width === 1 ? "uint8" : NUMBER_TYPES.find((type) => codeOf(type) === kind + digits);
  const isText = (kind === "U" || kind === "S") && width > 0;
  if (!type && !isText) {
    const remedy = descr.includes("O") ? "it needs pickle, which can run code" : "convert it with astype";
    throw new MeshError(`the NumPy type ${quote(descr)} is not read; ${remedy}`);
  }
  const size = type || kind === "S" ? width : 4 * width;
  scanner.need(count, size, "values");
  checkSize(count * (type ? size : size + 32), "the array", limits);
  if (size > MAX_NAME_BYTES) throw new MeshError(`a string is longer than the limit of ${MAX_NAME_BYTES} bytes`);
  const values = type ? scanner.binary(type, count, littleEndian) : Array.from({ length: count }, () => {
    const bytes = scanner.bytes(size), text = kind === "S" ? decodeText(bytes) : fromUtf32(bytes, littleEndian);
    return text.replace(/(?<!\0)\0+$/, "");
  });
  if (scanner.remaining > 0) throw scanner.error(`${scanner.remaining} bytes follow the array; a .npy file holds one`);
  return { shape, values: isFortran ? gather(values, fortranPlaces(shape)) : values, isBool: kind === "b" };
}

/** The header and the data of a .npy file. */
export function encodeNpy({ shape, values, isBool }: NdArray): Uint8Array[] {
  const { descr, data } = Array.isArray(values) ? toUtf32(values) : {
    descr: isBool ? "|b1" : (values.BYTES_PER_ELEMENT === 1 ? "|" : "<") + codeOf(typeOf(values)),
    data: bytesOf(values),
  };
  const tuple = `(${shape.join(", ")}${shape.length === 1 ? "," : ""})`;
  const literal = `{'descr': '${descr}', 'fortran_order': False, 'shape': ${tuple}, }`;
  // The data starts at a multiple of 64 bytes.
  const length = 64 * Math.ceil((literal.length + 11) / 64) - 10;
  return [Uint8Array.of(...MAGIC, 1, 0, length, length >> 8, ...encodeText(literal.padEnd(length - 1) + "\n")), data];
}

function codeOf(type: NumberType): string {
  return type[0] + widthOf(type);
}

function readHeader(scanner: Scanner): { descr: string; shape: number[]; isFortran: boolean } {
  if (!isNpy(scanner.source.read(0, MAGIC.length))) throw scanner.error("the data does not start as a .npy file does");
  const version = scanner.bytes(MAGIC.length + 2, "bytes of header")[MAGIC.length];
  if (version < 1 || version > 3) throw scanner.error(`version ${version} of .npy is not known`);
  const [length] = scanner.binary(version === 1 ? "uint16" : "uint32", 1, true, "header length");
  if (length > MAX_NAME_BYTES) throw scanner.error(`the header is longer than the limit of ${MAX_NAME_BYTES} bytes`);
  const header = decodeText(scanner.bytes(length, "bytes of header")).replace(/\s+/g, "").replaceAll('"', "'");
  if (header.includes("'descr':[")) throw new MeshError("a structured array is not read; give its columns to np.savez");
  const descr = /'descr':'([^']*)'/.exec(header)?.[1], order = /'fortran_order':(True|False)/.exec(header)?.[1];
  // Python 2 wrote an L after long integers.
  const shape = /'shape':\(([\d,L]*)\)/.exec(header)?.[1].match(/\d+|^$/g)?.filter(Boolean).map(Number);
  if (!descr || !order || !shape || shape.length > MAX_AXES || !shape.every(Number.isSafeInteger)) {
    throw new MeshError(`expected descr, fortran_order and shape in the header, found ${quote(header)}`);
  }
  return { descr, shape, isFortran: order === "True" };
}

/** Where each value lies if the first axis runs fastest. */
function fortranPlaces(shape: number[]): Uint32Array {
  const places = new Uint32Array(sizeOf(shape));
  for (let axis = shape.length - 1, done = 1; axis >= 0 && places.length > 0; done *= shape[axis--]) {
    const stride = sizeOf(shape.slice(0, axis));
    for (let at = done; at < done * shape[axis]; at++) places[at] = places[at - done] + stride;
  }
  return places;
}

function fromUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  let text = "";
  for (let at = 0, view = viewOf(bytes); at < bytes.length; at += 4) {
    const code = view.getUint32(at, littleEndian);
    text += String.fromCodePoint(code <= 0x10ffff ? code : 0xfffd);
  }
  return text;
}

function toUtf32(strings: string[]): { descr: string; data: Uint8Array } {
  const width = strings.reduce((most, text) => Math.max(most, [...text].length), 1);
  const codes = new Uint32Array(width * strings.length);
  strings.forEach((text, row) => codes.set(Array.from(text, (c) => c.codePointAt(0)!), row * width));
  return { descr: `<U${width}`, data: bytesOf(codes) };
}
