// The one door to glTF Transform, which turns buffers into accessors. It is shown nothing else of a file, because
// its document model drops the extensions that it does not know, and rewrites node matrices.

import { Logger, PlatformIO } from "npm:@gltf-transform/core@4.5.1";

export type { GLTF } from "npm:@gltf-transform/core@4.5.1";

/** Reads documents in memory, with no way to a file or the network. */
export class MemoryIO extends PlatformIO {
  constructor() {
    super();
    this.setLogger(new Logger(Logger.Verbosity.SILENT));
  }

  protected readURI(): never {
    throw new Error("every buffer is loaded beforehand");
  }

  protected resolve(_base: string, path: string): string {
    return path;
  }

  protected dirname(): string {
    return "";
  }
}
