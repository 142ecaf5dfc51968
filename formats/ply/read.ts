import {
  columnsToFields,
  type Field,
  fieldsToSets,
  interleave,
  joinCells,
  type Location,
  type Mesh,
  MeshError,
  type NumberArray,
  type ReadContext,
  Scanner,
  type Source,
  toFloat64,
} from "../../plugin.ts";
import { CellFields } from "./cell_fields.ts";
import { isUnusualColor } from "./colors.ts";
import { type Element, type Property, toAttachment } from "./elements.ts";
import { readHeader } from "./header.ts";
import { hasUnusualFaces } from "./faces.ts";
import { readImages } from "./images.ts";
import { type CellElement, cellsOf } from "./read_cells.ts";
import { readElements } from "./read_elements.ts";

/** Reads a PLY file. */
export function readPly(source: Source, context: ReadContext): Mesh {
  const scanner = new Scanner(source), header = readHeader(scanner), elements = readElements(scanner, header, context);
  const vertex = elements.find((element) => element.name.toLowerCase() === "vertex");
  const axes = ["x", "y", "z"].map((axis) =>
    vertex?.properties.find((p) => !p.offsets && p.name.toLowerCase() === axis)
  );
  if (!vertex || !axes[0] || !axes[1]) throw new MeshError('the header has no element "vertex" with x and y');
  const parts = new Map(elements.map((element) => [element, cellsOf(element, vertex.count)]));
  const cellElements = [...parts.values()].filter((part) => part !== undefined);
  const spelling = {
    ...header.notes.length > 0 && { notes: header.notes },
    ...header.encoding === "binary_big_endian" && { byteOrder: "big" },
    ...cellElements.some((part) => part.rows) && { strips: true },
  };
  const mesh: Mesh = {
    points: pointsOf(axes.map((axis) => axis?.values ?? new Float32Array(vertex.count)), context),
    cells: joinCells(cellElements.map((part) => part.cells)),
    fields: [],
    sets: [],
    attachments: [],
    extras: Object.keys(spelling).length > 0 ? { ply: spelling } : {},
  };
  mesh.fields = fieldsOf(mesh, vertex, vertex.properties.filter((property) => !axes.includes(property)), "point");
  const cellFields = new CellFields(mesh, context);
  for (const [element, part] of parts) {
    if (part) cellFields.add(part, fieldsOf(mesh, element, part.rest, "cell", part));
    else if (element !== vertex) mesh.attachments.push(toAttachment(element));
  }
  const own = {
    ...mesh.fields.some(isUnusualColor) && { ownColors: true },
    ...hasUnusualFaces(mesh.cells) && { ownFaces: true },
  };
  if (Object.keys(own).length > 0) mesh.extras.ply = { ...spelling, ...own };
  mesh.attachments.push(...readImages(mesh, context));
  return fieldsToSets(mesh);
}

function pointsOf(axes: NumberArray[], context: ReadContext): Mesh["points"] {
  if (axes.every((axis) => axis instanceof Float32Array)) return interleave(axes);
  return interleave(axes.map((axis) => toFloat64(axis, "the points", context)));
}

/** Makes fields of an element's properties. Lists of uneven length fit no field, and are attached. */
function fieldsOf(
  mesh: Mesh,
  element: Element,
  properties: Property[],
  location: Location,
  part?: CellElement,
): Field[] {
  const fields = columnsToFields(properties.filter(({ offsets }) => !offsets), location);
  const uneven: Property[] = [];
  for (const list of properties.filter(({ offsets }) => offsets)) {
    const { name, values } = list, offsets = list.offsets!, corners = part?.rows ? undefined : part?.cells.offsets;
    const perRow = values.length / element.count, perCorner = values.length / (corners?.at(-1) ?? 0);
    if (isCount(perCorner) && offsets.every((offset, row) => offset === perCorner * corners![row])) {
      const role = (["texcoord", "normal", "color"] as const).find((role) => role === name);
      fields.push({ name, location: "corner", components: perCorner, values, ...role && { role } });
    } else if (isCount(perRow) && offsets.every((offset, row) => offset === perRow * row)) {
      fields.push({ name, location, components: perRow, values, extras: { ply: { list: true } } });
    } else uneven.push(list);
  }
  if (uneven.length > 0) mesh.attachments.push(toAttachment({ ...element, properties: uneven }));
  return fields;
}

function isCount(value: number): boolean {
  return Number.isInteger(value) && value > 0;
}
