// @ts-types="npm:@types/three@0.187.0"
import type { LoadingManager } from "npm:three@0.187.0";
// @ts-types="npm:@types/three@0.187.0/examples/jsm/loaders/GLTFLoader.d.ts"
import { type GLTF, GLTFLoader } from "npm:three@0.187.0/examples/jsm/loaders/GLTFLoader.js";
import { hasMagic } from "../../container/record_head.ts";
import type { Unpacked } from "./unpack.ts";
import { type Unpack, unpackerOn } from "./worker_link.ts";

/** The decoders are loaded late, since a page that has a worker does not need them itself. */
function loadUnpacker(): Promise<typeof import("./unpack.ts")> {
  return import("./unpack.ts");
}

/**
 * A GLTFLoader that also takes containers, and gives for them what it gives for the file that they were made from.
 * A mesh from another format becomes a scene as it does in a .glb file. Of a time series, the first step is loaded.
 */
export class MeshpackLoader extends GLTFLoader {
  /** The buffer views of each JSON that is being parsed. */
  readonly #views = new WeakMap<object, ArrayBuffer[]>();
  #unpackOnWorker?: Unpack;

  /** Takes what GLTFLoader takes. */
  constructor(manager?: LoadingManager) {
    super(manager);
    this.register(({ json }) => {
      const views = this.#views.get(json);
      return { name: "meshpack", loadBufferView: (index) => views ? Promise.resolve(views[index]) : null };
    });
  }

  /** Decodes on a worker that runs `meshpack/three-worker`. Several loaders may share it, and you may terminate it. */
  setWorker(worker: Worker | null): this {
    this.#unpackOnWorker = worker ? unpackerOn(worker) : undefined;
    return this;
  }

  /** Fetches a file and parses it. */
  override load(
    url: string,
    onLoad: (gltf: GLTF) => void,
    onProgress?: (event: ProgressEvent) => void,
    onError?: (error: unknown) => void,
  ): void {
    // The decoders travel while the file does. If they fail to, `parse` says so.
    if (!this.#unpackOnWorker) loadUnpacker().catch(() => {});
    super.load(url, onLoad, onProgress, onError);
  }

  /** Parses a container, or anything that GLTFLoader parses. */
  override parse(
    data: ArrayBuffer | Uint8Array | string,
    path: string,
    onLoad: (gltf: GLTF) => void,
    onError: (error: ErrorEvent) => void = console.error,
  ): void {
    const buffer = ArrayBuffer.isView(data) ? new Uint8Array(data).buffer : data;
    if (!(buffer instanceof ArrayBuffer && hasMagic(new Uint8Array(buffer)))) {
      return super.parse(buffer, path, onLoad, onError);
    }
    this.#unpack(buffer).then(({ json, views }) => {
      this.#views.set(json, views);
      // GLTFLoader takes JSON that is already parsed, though its types do not say so.
      super.parse(json as unknown as string, path, onLoad, onError);
    }).catch(onError);
  }

  async #unpack(container: ArrayBuffer): Promise<Unpacked> {
    return (this.#unpackOnWorker ?? (await loadUnpacker()).unpack)(container);
  }
}
