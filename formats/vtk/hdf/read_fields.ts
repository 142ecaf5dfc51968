// The arrays of a step.

import { type Field, type FormatContext, gather, quote, readName, sequence } from "../../../plugin.ts";
import { COMPONENT_NAMES, ROLE, ROLES } from "../../shared/marks.ts";
import { type Dataset, rowsOf } from "../../shared/hdf5/read.ts";
import { sizeOf } from "../../shared/stored_arrays.ts";
import { ATTRIBUTES, type DataArray, toField } from "../data_array.ts";
import { impliedRole } from "../xml/syntax.ts";
import type { Group } from "./group.ts";
import { FRAGILE, type Place, PREFIXES } from "./syntax.ts";

/** Reads the arrays of one step of a group. */
export class FieldReader {
  constructor(readonly group: Group, readonly step: number, readonly context: FormatContext) {}

  /** The arrays on the `count` points or cells of a part, which has `before` of them before it in its step. */
  ofPart(place: Place, before: number, count: number): Field[] {
    const { group, step } = this, width = place === "cell" && group.type === "PolyData" ? 4 : 1;
    // An array without offsets of its own lies as the geometry does.
    const starts = group.steps ? group.table(`Steps/${PREFIXES[place]}Offsets`) : undefined;
    const usual = starts?.subarray(step * width, (step + 1) * width).reduce((sum, start) => sum + start, 0) ?? 0;
    return this.#each(place, (dataset, name) => {
      return this.#rows(dataset, this.#start(place, name, usual) + before, count);
    });
  }

  /** The arrays on the `count` points or cells of a grid, whose axes are any time, z, y, x and any components. */
  ofGrid(place: Place, count: number): Field[] {
    const { group: { file, steps }, step } = this;
    return this.#each(place, (dataset, name) => {
      const values = file.values(dataset, steps ? rowsOf(dataset, this.#start(place, name, step), 1) : undefined);
      if (values.length > 0 && values.length % count === 0) return { values, components: values.length / count };
      this.context.lose(`${quote(dataset.path)} is left out: it has ${values.length} values for ${count} ${place}s`);
      return undefined;
    });
  }

  /** The arrays of the whole dataset. */
  ofWhole(): Field[] {
    const { group, step } = this;
    return this.#each("mesh", (dataset, name) => {
      if (!group.steps || !group.table(`Steps/FieldDataOffsets/${name}`)) {
        return this.#rows(dataset, 0, dataset.shape[0] ?? 1);
      }
      const sizes = `Steps/FieldDataSizes/${name}`, count = group.count(sizes, 2 * step + 1, 1);
      const { values, components: width } = this.#rows(dataset, this.#start("mesh", name, 0), count);
      const components = Math.min(width, group.count(sizes, 2 * step, width));
      if (components === width) return { values, components };
      const kept = sequence(values.length).filter((at) => at % width < components);
      return components > 0 ? { values: gather(values, kept), components } : undefined;
    });
  }

  #start(place: Place, name: string, usual: number): number {
    return this.group.steps && this.group.count(`Steps/${PREFIXES[place]}DataOffsets/${name}`, this.step, usual);
  }

  #rows(dataset: Dataset, first: number, count: number): Values {
    const values = this.group.file.values(dataset, rowsOf(dataset, first, count));
    return { values, components: sizeOf(dataset.shape.slice(1)) };
  }

  #each(place: Place, read: (dataset: Dataset, name: string) => Values | undefined): Field[] {
    const { file } = this.group, path = `${this.group.path}/${PREFIXES[place]}Data`, names = file.names(path);
    const active = names.length > 0 ? file.attributes(path) : undefined;
    return names.flatMap((name) => {
      const dataset = file.kind(`${path}/${name}`) === "dataset" ? file.dataset(`${path}/${name}`) : undefined;
      if (!dataset?.type) this.context.lose(`${quote(`${path}/${name}`)} is left out: it is no array of numbers`);
      const values = dataset?.type && read(dataset, name);
      if (!values) return [];
      const own = file.attributes(dataset.path), marked = String(own.get("Attribute")).toLowerCase();
      const attribute = [...ATTRIBUTES.keys()].find((key) => key.toLowerCase() === marked || active!.get(key) === name);
      const componentNames = own.get(COMPONENT_NAMES)?.toString().split("\n");
      const array: DataArray = { name: readName(name, FRAGILE), ...values, attribute };
      if (componentNames?.length === array.components) array.componentNames = componentNames;
      return toField(array, place, ROLES.find((role) => role === own.get(ROLE)) ?? impliedRole(array));
    });
  }
}

type Values = Pick<DataArray, "values" | "components">;
