// Arrays as <DataItem> elements: inline, or in the HDF5 file beside the XML.

import { isFloat, type NumberArray, sameBits, type TextWriter, typeOf, type WriteContext } from "../../plugin.ts";
import type { Hdf5Writer } from "../shared/hdf5/write.ts";
import { escapeXml } from "../shared/xml_element.ts";

/** The HDF5 file, and its name. */
export interface Heavy {
  file: Hdf5Writer;
  name: string;
}

/** Writes arrays. One that is as it was in the step before is stored in HDF5 once. */
export class ItemWriter {
  #step = -1;
  #count = 0;
  #last = new Map<string, { values: NumberArray; path: string }>();

  constructor(readonly out: TextWriter, readonly context: WriteContext, readonly heavy?: Heavy) {}

  nextStep(): void {
    this.#step++;
    this.#count = 0;
  }

  /** `key` says what the array is, in every step. */
  *write(key: string, values: NumberArray, shape: number[]): Generator<Uint8Array> {
    const { out } = this, heavy = values.length > 0 ? this.heavy : undefined;
    const type = isFloat(values) ? "Float" : typeOf(values).startsWith("u") ? "UInt" : "Int";
    out.text(`        <DataItem NumberType="${type}" Precision="${values.BYTES_PER_ELEMENT}" `)
      .text(`Dimensions="${shape.join(" ")}" Format="${heavy ? "HDF" : "XML"}">`);
    if (heavy) {
      out.text(escapeXml(`${heavy.name}:${this.#store(heavy.file, `${key} ${shape}`, values, shape)}`, this.context));
    } else {
      out.line();
      yield* out.rows(values, shape.length > 1 ? shape.at(-1)! : 1);
      out.text("        ");
    }
    out.line("</DataItem>");
  }

  #store(file: Hdf5Writer, key: string, values: NumberArray, shape: number[]): string {
    const last = this.#last.get(key);
    if (last && sameBits(last.values, values)) return last.path;
    if (this.#count === 0) file.group(`/step${this.#step}`);
    const path = `/step${this.#step}/${this.#count++}_${key.split(" ")[0].replace(/[^\w-]/g, "_").slice(0, 64)}`;
    file.dataset(path, values, shape);
    this.#last.set(key, { values, path });
    return path;
  }
}
