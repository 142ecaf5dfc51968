// Writes XDMF: one uniform grid, or a temporal collection of them. Sets travel as masks, as they do in VTK, since
// meshio refuses <Set> and ParaView makes a block of each.

import {
  areGridCells,
  asRecord,
  asText,
  axesOf,
  cellCount,
  type Cells,
  exactlyAs,
  type Field,
  findElement,
  formatNumber,
  List,
  loseParts,
  type Mesh,
  type NumberArray,
  pointCount,
  polyhedronEnd,
  setsToFields,
  TextWriter,
  toElements,
  type WriteContext,
} from "../../plugin.ts";
import { withHdf5 } from "../shared/hdf5/late.ts";
import { COMPONENT_NAMES, ROLE, TITLE } from "../shared/marks.ts";
import { chosen } from "../shared/options.ts";
import { withLookahead } from "../shared/steps.ts";
import { widened } from "../shared/stored_arrays.ts";
import { type Attributes, escapeXml, openTag } from "../shared/xml_element.ts";
import { INFORMATION, VERSION } from "./options.ts";
import { LAST_COUNTED, POLYHEDRON, TENSOR6, TOPOLOGIES, type Topology, TYPED_ROLES } from "./syntax.ts";
import { type Heavy, ItemWriter } from "./write_items.ts";

type Stored = Parameters<ItemWriter["write"]>;

const CENTERS = { point: "Node", cell: "Cell", mesh: "Grid" };

/** Writes `run.xdmf`, with its arrays in `run.h5`. They are inline for `--ascii`, and in a stream. */
export async function* writeXdmf(steps: AsyncIterable<Mesh>, context: WriteContext): AsyncGenerator<Uint8Array> {
  const version = chosen(VERSION, context), out = new TextWriter(context), heavy = await openHeavy(context);
  const items = new ItemWriter(out, context, heavy);
  out.line(`<?xml version="1.0" encoding="UTF-8"?>`).line(`<Xdmf Version="${version}.0">`).line("  <Domain>");
  let count = 0, isSeries = false;
  for await (const [mesh, isOnly] of withLookahead(steps)) {
    isSeries = !isOnly || mesh.time !== undefined;
    if (isSeries && count === 0) out.line(`  <Grid Name="steps" GridType="Collection" CollectionType="Temporal">`);
    items.nextStep();
    yield* writeGrid(fit(mesh, version, context), isSeries ? mesh.time ?? count : undefined, items);
    count++;
    if (out.full) yield out.take();
  }
  if (isSeries) out.line("  </Grid>");
  if (heavy) await context.writeBeside!(heavy.name, heavy.file.finish());
  yield out.line("  </Domain>").line("</Xdmf>").take();
}

async function openHeavy({ ascii, writeBeside, name }: WriteContext): Promise<Heavy | undefined> {
  if (ascii || !writeBeside) return undefined;
  const { Hdf5Writer } = await withHdf5(import("../shared/hdf5/write.ts"));
  // A colon ends the name of the file in a <DataItem>.
  const stem = name?.replace(/\.[^.]*$/, "").replace(/[:|]/g, "_").trim() || "mesh";
  const file = new Hdf5Writer();
  file.attribute("/", "creator", "meshpack");
  return { file, name: `${stem}${name?.toLowerCase().endsWith(".h5") ? "_arrays" : ""}.h5` };
}

/** The mesh with only what XDMF holds. Readers disagree on the axes of a flat grid, so only a solid one stays a grid. */
function fit(input: Mesh, version: string, context: WriteContext): Mesh {
  const { grid, cells: { types, offsets } } = input;
  const staysGrid = grid?.dimensions.every((count) => count > 1) && areGridCells(input.cells, grid) &&
    (grid.kind === "curvilinear" || axesOf(input));
  if (grid && !staysGrid) context.lose(`xdmf cannot hold that the points are a grid of ${grid.dimensions.join(" x ")}`);
  const held = TOPOLOGIES.filter(({ code }) => version === "3" || code !== POLYHEDRON);
  const fits = staysGrid || types.every((type, cell) => findElement(held, type, offsets[cell + 1] - offsets[cell]));
  const mesh = setsToFields(fits ? input : toElements(input, held, context, "xdmf"), context);
  const isHeld = ({ location, values }: Field): boolean => location !== "corner" && !Array.isArray(values);
  loseParts("xdmf", { fields: mesh.fields.filter((field) => !isHeld(field)) }, context);
  return { ...mesh, fields: mesh.fields.filter(isHeld), grid: staysGrid ? grid : undefined };
}

function* writeGrid(mesh: Mesh, time: number | undefined, items: ItemWriter): Generator<Uint8Array> {
  const { out, context } = items, { points, grid } = mesh;
  function* element(name: string, attributes: Attributes, ...arrays: Stored[]): Generator<Uint8Array> {
    out.line(`      ${openTag(name, attributes, context)}>`);
    for (const array of arrays) yield* items.write(...array);
    out.line(`      </${name}>`);
  }
  out.line(`    ${openTag("Grid", { Name: "mesh", GridType: "Uniform", [TITLE]: mesh.title }, context)}>`);
  const axes = grid?.dimensions.toReversed(), hasAxes = grid && grid.kind !== "curvilinear";
  if (axes) {
    yield* element("Topology", { TopologyType: hasAxes ? "3DRectMesh" : "3DSMesh", Dimensions: axes.join(" ") });
  } else {
    const { attributes, indices, shape } = topologyOf(mesh.cells);
    yield* element("Topology", attributes, ["topology", exactlyAs("int32", indices) ?? widened(indices), shape]);
  }
  if (hasAxes) {
    const arrays = axesOf(mesh)!.map((axis, i): Stored => ["xyz"[i], axis, [axis.length]]);
    yield* element("Geometry", { GeometryType: "VXVYVZ" }, ...arrays);
  } else yield* element("Geometry", { GeometryType: "XYZ" }, ["geometry", points, [pointCount(mesh), 3]]);
  if (time !== undefined) out.line(`      <Time Value="${formatNumber(time)}"/>`);
  for (const field of mesh.fields) {
    const { name, location, components } = field, values = field.values as NumberArray;
    const rows = !axes || location === "mesh"
      ? [values.length / components]
      : axes.map((count) => location === "cell" ? count - 1 : count);
    const shape = components > 1 ? [...rows, components] : rows;
    yield* element("Attribute", describe(field), [`${name} ${location}`, values, shape]);
  }
  for (const { name, data } of mesh.attachments.filter(({ kind }) => kind === INFORMATION)) {
    const { value, text } = asRecord(data), tag = openTag("Information", { Name: name, Value: asText(value) }, context);
    out.line(`      ${tag}>${escapeXml(asText(text) ?? "", context)}</Information>`);
  }
  out.line("    </Grid>");
}

function describe({ name, location, components, role, componentNames }: Field): Attributes {
  const typed = TYPED_ROLES.find(([, own, width]) => width === components && (own === role || own !== "id"));
  const isTensor6 = String(componentNames) === String(TENSOR6);
  return {
    Name: name,
    AttributeType: isTensor6 ? "Tensor6" : typed?.[0] ?? ["Scalar", "Vector"][components - 1] ?? "Matrix",
    Center: CENTERS[location as keyof typeof CENTERS],
    [ROLE]: role === typed?.[1] ? undefined : role ?? "none",
    [COMPONENT_NAMES]: isTensor6 ? undefined : componentNames?.join("\n"),
  };
}

function topologyOf(cells: Cells): { attributes: Attributes; indices: Uint32Array; shape: number[] } {
  const { types, offsets, indices, faces } = cells, count = cellCount({ cells }), size = offsets[1] ?? 1;
  const topologyAt = (cell: number): Topology =>
    findElement(TOPOLOGIES, types[cell], offsets[cell + 1] - offsets[cell])!;
  if (!faces?.length && types.every((type, cell) => type === types[0] && offsets[cell + 1] === (cell + 1) * size)) {
    const TopologyType = count > 0 ? topologyAt(0).name : "Polyvertex";
    return {
      attributes: { TopologyType, NumberOfElements: count, NodesPerElement: size },
      indices,
      shape: [count, size],
    };
  }
  const stream = new List("uint32", indices.length + count);
  for (let cell = 0, face = 0; cell < count; cell++) {
    const { code } = topologyAt(cell);
    stream.push(code);
    if (code <= LAST_COUNTED) stream.push(offsets[cell + 1] - offsets[cell]);
    if (code === POLYHEDRON) { for (const end = polyhedronEnd(faces!, face); face < end;) stream.push(faces![face++]); }
    else for (let at = offsets[cell]; at < offsets[cell + 1]; at++) stream.push(indices[at]);
  }
  const attributes = { TopologyType: "Mixed", NumberOfElements: count };
  return { attributes, shape: [stream.length], indices: stream.finish() };
}
