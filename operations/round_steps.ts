// The rounding that comes before a writer: `quantize: "auto"`, and a grid for each mesh of a scene.

import type { Attachment, Mesh } from "../core/mesh/mesh.ts";
import { validateMesh } from "../core/mesh/validate.ts";
import type { FormatContext } from "../core/plugins/format.ts";
import { formatContext, type Settled } from "../core/plugins/options.ts";
import { outputFormat, type Steps, type WriteOptions } from "../core/plugins/write.ts";
import { inFile, MeshError } from "../core/errors.ts";
import { roundByRole } from "./auto_precision.ts";

const SCENE = "gltf/scene";

/** What the glTF format provides. */
export interface SceneRounding {
  quantizeScene(mesh: Mesh, scene: Attachment | undefined, context: FormatContext): Promise<Mesh>;
  roundPointsByMesh(mesh: Mesh, scene: Attachment, bits: number): Mesh | undefined;
}

type Load = () => Promise<SceneRounding>;
type Request = "auto" | number | { points?: number };

/** Rounds as `quantize: "auto"` does. With `asScene`, a mesh that has no scene is given one. */
export async function roundMesh(mesh: Mesh, asScene: boolean, context: FormatContext, load: Load): Promise<Mesh> {
  validateMesh(mesh);
  const scene = mesh.attachments.find(({ kind }) => kind === SCENE);
  return scene || asScene ? await (await load()).quantizeScene(mesh, scene, context) : roundByRole(mesh);
}

/** The steps after that rounding, and what is left of the request for a container to do. */
export async function roundSteps(
  steps: Steps,
  options: Settled<WriteOptions & { quantize?: Request }>,
  load: Load,
): Promise<{ steps: Steps; quantize?: Request }> {
  const { quantize } = options, { name, attachments } = outputFormat(options), context = formatContext(options);
  if (quantize === "auto") {
    if (options.tolerance !== undefined) throw new MeshError("quantize auto does not go with a tolerance");
    const asScene = attachments !== "all" && Boolean(attachments?.includes(SCENE));
    const round = (mesh: Mesh): Promise<Mesh> =>
      roundMesh(mesh, asScene, context, load).catch((error) => Promise.reject(inFile(error, options.name)));
    return { steps: "points" in steps ? await round(steps) : mapped(steps, round) };
  }
  const { points: bits = 0, ...rest } = typeof quantize === "object" ? quantize : { points: quantize };
  // The container refuses any other number of bits.
  if (name !== "mpk" || !("points" in steps) || !Number.isInteger(bits) || bits < 1 || bits > 32) {
    return { steps, quantize };
  }
  const scene = steps.attachments?.find(({ kind }) => kind === SCENE);
  const rounded = scene && (await load()).roundPointsByMesh(steps, scene, bits);
  return rounded ? { steps: rounded, quantize: rest } : { steps, quantize };
}

async function* mapped(steps: Exclude<Steps, Mesh>, map: (mesh: Mesh) => Promise<Mesh>): AsyncGenerator<Mesh> {
  for await (const mesh of steps) yield await map(mesh);
}
