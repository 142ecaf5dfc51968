// The nodes of a CGNS file in HDF5. Each is a group, whose own datasets have names that start with a blank.

import { bytesOf, type Limits, type Source } from "../../plugin.ts";
import { Hdf5Reader } from "../shared/hdf5/read.ts";
import { untilZero } from "../shared/stored_arrays.ts";
import type { Stored } from "./tree.ts";

/** The root of a file. */
export function hdf5Root(source: Source, limits: Limits): Stored {
  return nodeAt(new Hdf5Reader(source, limits), "", "");
}

function nodeAt(file: Hdf5Reader, path: string, name: string): Stored {
  const attributes = file.attributes(path || "/"), data = `${path}/ data`;
  const attribute = (name: string): string => String(attributes.get(name) ?? "").trim(), type = attribute("type");
  const textIn = (path: string): string => file.kind(path) ? untilZero(file.bytes(file.dataset(path))) : "";
  let children: Stored[] | undefined;
  return {
    name,
    label: attribute("label"),
    type,
    dimensions: () => file.kind(data) ? file.dataset(data).shape.toReversed() : [],
    children: () =>
      children ??= file.names(path || "/")
        .filter((name) => !name.startsWith(" ") && file.kind(`${path}/${name}`) === "group")
        .map((name) => nodeAt(file, `${path}/${name}`, name)),
    values() {
      const values = file.kind(data) ? file.numbers(file.dataset(data)) : new Uint8Array(0);
      return values instanceof Int8Array ? bytesOf(values) : values;
    },
    link: () => ({ file: textIn(`${path}/ file`), path: textIn(`${path}/ path`) }),
  };
}
