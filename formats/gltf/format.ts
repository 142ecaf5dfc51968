import type { Format, MeshSummary } from "../../plugin.ts";
import { LIBRARY, TEXTURE } from "../shared/kinds.ts";
import { SCENE } from "./kinds.ts";

function variant(isBinary: boolean): Omit<Format, "name" | "description" | "extensions"> {
  return {
    options: [
      { name: "meshopt", description: "compress glTF buffers with EXT_meshopt_compression, losslessly" },
      { name: "noMeshopt", description: "write plain glTF buffers, though the input had meshopt's" },
    ],
    attachments: [SCENE, LIBRARY, TEXTURE],
    read: async (source, context) => (await import("./read.ts")).readGltf(source, context),
    async *write(mesh, context): AsyncGenerator<Uint8Array> {
      yield* await (await import("./write.ts")).writeGltf(mesh, isBinary, context);
    },
    async describe(mesh, context): Promise<Partial<MeshSummary>> {
      const scene = mesh.attachments.find(({ kind }) => kind === SCENE);
      return scene ? (await import("./describe.ts")).describeScene(mesh, scene, context) : {};
    },
    async flatten(mesh, context): Promise<typeof mesh> {
      const scene = mesh.attachments.find(({ kind }) => kind === SCENE);
      return scene ? (await import("./flatten.ts")).flatten(mesh, scene, context) : mesh;
    },
  };
}

/** glTF 2.0 as JSON, with its buffer and images beside it or inside it. */
export const gltf: Format = {
  name: "gltf",
  description: "glTF 2.0 scene, as JSON",
  extensions: [".gltf"],
  detect: ({ text }) => /^\s*\{/.test(text) && /"(asset|accessors|bufferViews|scenes)"\s*:/.test(text) && "maybe",
  ...variant(false),
};

/** glTF 2.0 in one binary file. */
export const glb: Format = {
  name: "glb",
  description: "glTF 2.0 scene, in one binary file",
  extensions: [".glb"],
  detect: ({ bytes, text }) => text.startsWith("glTF") && bytes[7] === 0,
  ...variant(true),
};
