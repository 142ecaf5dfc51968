import type { Format } from "../../plugin.ts";
import { COUPLING, SETTINGS } from "./kinds.ts";

/** A case of OpenFOAM: a folder, with the mesh in `constant/polyMesh` and the fields in a folder for each time. */
export const openfoam: Format = {
  name: "openfoam",
  description: "OpenFOAM case, named by its folder or a .foam file in it",
  extensions: [".foam", ".openfoam"],
  dataExtras: ["type", "entries", "dimensions"],
  folders: ["constant", "processor0"],
  options: [{ name: "region", value: "NAME", description: "the region, in a case that has several" }],
  attachments: [COUPLING, SETTINGS],
  readSeries: async (_, context) => (await import("./read.ts")).readCase(context),
  async *write(mesh, context): AsyncGenerator<Uint8Array> {
    await (await import("./write.ts")).writeCase(mesh, context);
    yield new Uint8Array(0);
  },
};
