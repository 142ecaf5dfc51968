import type { WriteContext } from "../../plugin.ts";
import { Output as Numbers } from "../shared/output.ts";

/** Writes Gmsh's sections. Titles, names and the counts of version 2.2 are text in binary files too. */
export class Output extends Numbers {
  /** Starts empty. */
  constructor(isBinary: boolean, context: WriteContext) {
    super(isBinary ? { littleEndian: true, sizeWidth: 8, realWidth: 8 } : undefined, context);
  }

  /** Adds a count, and that many ints. */
  ints(values: readonly number[]): this {
    this.size(values.length);
    for (const value of values) this.int(value);
    return this;
  }

  /** Ends a section of numbers, and hands over what is collected. */
  end(section: string): Uint8Array {
    return this.text(this.binary ? "\n$End" : "$End").line(section).take();
  }
}
