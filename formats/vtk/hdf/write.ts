// Writes VTKHDF: a solid image as ImageData, and all else as an unstructured grid.

import { cellCount, type Mesh, MeshError, pointCount, quote, type WriteContext } from "../../../plugin.ts";
import { TITLE } from "../../shared/marks.ts";
import { Hdf5Writer } from "../../shared/hdf5/write.ts";
import { withLookahead } from "../../shared/steps.ts";
import { type Geometry, kindOf, toDataset } from "../dataset.ts";
import { forVtk, withDistinctNames } from "../fields.ts";
import { ROOT } from "./syntax.ts";
import { FieldWriter } from "./write_fields.ts";
import { GeometryWriter } from "./write_geometry.ts";

type Image = Extract<Geometry, { kind: "image" }>;

/** Writes the steps as one file. A single mesh has no group `Steps`, so that the first readers take it. */
export async function* writeVtkHdf(steps: AsyncIterable<Mesh>, context: WriteContext): AsyncGenerator<Uint8Array> {
  const file = new Hdf5Writer(), times: number[] = [];
  file.group(ROOT);
  const geometry = new GeometryWriter(file, context), fields = new FieldWriter(file, context);
  let image: Image | undefined, title: string | undefined;
  for await (const [input, isOnly] of withLookahead(steps)) {
    const mesh = withDistinctNames(forVtk(isOnly ? input : { ...input, time: undefined }, context), context);
    const step = times.push(input.time ?? times.length) - 1;
    if (step === 0) [image, title] = [asImage(mesh, context), mesh.title];
    else if (image && JSON.stringify(asImage(mesh, context)) !== JSON.stringify(image)) {
      throw new MeshError(`step ${step} is not on the image of step 0, as VTKHDF needs; write .pvd or .xdmf`);
    }
    if (mesh.title && mesh.title !== title) context.lose(`VTKHDF holds one title, so ${quote(mesh.title)} is left out`);
    if (image) {
      const axes = image.extent.dimensions.toReversed(), time = isOnly ? [] : [1];
      fields.add(mesh.fields, { point: [...time, ...axes], cell: [...time, ...axes.map((count) => count - 1)] });
      continue;
    }
    if (mesh.grid) context.lose(`vtkhdf cannot hold that the points are a grid of ${mesh.grid.dimensions.join(" x ")}`);
    geometry.add(mesh);
    fields.add(mesh.fields, { point: [pointCount(mesh)], cell: [cellCount(mesh)] });
  }
  const version = geometry.hasPolyhedra ? [2n, 5n] : [times.length > 1 ? 2n : 1n, 0n];
  file.attribute(ROOT, "Version", BigInt64Array.from(version));
  file.attribute(ROOT, "Type", image ? "ImageData" : "UnstructuredGrid");
  if (title) file.attribute(ROOT, TITLE, title);
  if (image) describeImage(file, image);
  if (times.length > 1) {
    writeSteps(file, times, geometry.starts);
    fields.writeOffsets();
  }
  yield* file.finish();
}

/** VTK's versions disagree on the axes of a flat image's arrays, so only a solid one is written as an image. */
function asImage(mesh: Mesh, context: WriteContext): Image | undefined {
  if (kindOf(mesh) !== "image" || mesh.grid!.dimensions.some((count) => count < 2)) return undefined;
  const { geometry } = toDataset({ ...mesh, fields: [] }, "image", context);
  return geometry.kind === "image" ? geometry : undefined;
}

function describeImage(file: Hdf5Writer, { extent: { start, dimensions }, frame }: Image): void {
  const bounds = start.flatMap((first, axis) => [first, first + dimensions[axis] - 1]);
  file.attribute(ROOT, "WholeExtent", Int32Array.from(bounds));
  file.attribute(ROOT, "Origin", Float64Array.from(frame.origin));
  file.attribute(ROOT, "Spacing", Float64Array.from(frame.spacing));
  file.attribute(ROOT, "Direction", Float64Array.from(frame.direction));
}

function writeSteps(file: Hdf5Writer, times: number[], starts: Record<string, number>[]): void {
  const path = `${ROOT}/Steps`, shape = [times.length];
  file.group(path);
  file.attribute(path, "NSteps", Int32Array.of(times.length), true);
  file.dataset(`${path}/Values`, Float64Array.from(times), shape);
  for (const name of Object.keys(starts.at(-1) ?? {})) {
    file.dataset(`${path}/${name}`, BigInt64Array.from(starts, (step) => BigInt(step[name] ?? 0)), shape);
  }
}
