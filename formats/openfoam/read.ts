import { checkSize, type Mesh, MeshError, quote, type ReadContext, type Series, sizeOfArrays } from "../../plugin.ts";
import { CaseFiles } from "./case_files.ts";
import { readFields } from "./read_fields.ts";
import { readTopology, type Topology } from "./read_mesh.ts";
import { readSettings } from "./settings.ts";

const TIME = /^-?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\/$/i;
const TOPOLOGY = ["faces", "owner", "neighbour", "boundary", "cellZones", "faceZones", "pointZones"];
const MESH_FILE = new RegExp(`/(points|${TOPOLOGY.join("|")})(\\.gz)?$`);

/** Opens a case. Each time folder is a step, whose mesh has the latest of each of its files up to that time. */
export function readCase(context: ReadContext): Series {
  const files = new CaseFiles(context), region = context.options.region ? `${context.options.region}/` : "";
  const times = [...files.list("")].filter((name) => TIME.test(name)).sort((a, b) => parseFloat(a) - parseFloat(b));
  const folders = ["constant/", ...times].map((folder) => `${folder}${region}polyMesh/`);
  const meshes = [...folders.keys()].filter((i) => i === 0 || files.list(folders[i]).size > 0);
  const first = meshes.find((i) => files.has(folders[i] + "faces"));
  if (first === undefined) throw whyNoMesh(files, folders[0]);
  if (!context.list) context.warn("the time folders cannot be listed, so only the mesh is read");
  if (files.list("").has("processor0/")) context.warn("the processor folders are not read; reconstructPar joins them");

  const pathsIn = (...folders: string[]): string[] =>
    [...new Set(folders)].flatMap((folder) => [...files.list(folder)].map((name) => folder + name));
  const isFile = (path: string): boolean => !path.endsWith("/");
  const beside = pathsIn("system/", "constant/", `system/${region}`, `constant/${region}`);
  const settings = readSettings(files, beside.filter(isFile));
  const opened = new Set([...times, ...folders, ...["system/", "constant/"].flatMap((top) => [top, top + region])]);
  loseOthers(
    [
      ...pathsIn("").filter((name) => !/\.(open)?foam$/i.test(name)),
      ...[...beside, ...pathsIn(...times.map((time) => time + region))].filter((path) => !isFile(path)),
      ...meshes.flatMap((i) => pathsIn(folders[i])).filter((path) => !MESH_FILE.test(path)),
    ].filter((path) => !opened.has(path)),
    context,
  );

  const steps = times.slice(Math.max(0, first - 1));
  let points: { path: string; values: Mesh["points"] } | undefined, topology: Topology | undefined, topologyKey = "";
  const step = (index: number): Mesh => {
    const until = index + 1 + times.length - steps.length, time = steps[index];
    const pathOf = (name: string): string =>
      folders[meshes.findLast((i) => i <= until && files.has(folders[i] + name)) ?? first] + name;
    const path = pathOf("points");
    if (points?.path !== path) points = { path, values: files.read(path, (file) => file.values(3)) };
    const key = String([points.values.length, TOPOLOGY.map(pathOf)]);
    if (!topology || key !== topologyKey) topology = readTopology(files, pathOf, points.values.length / 3);
    topologyKey = key;
    const { cells, sets, attachments } = topology, fields = time ? readFields(files, time + region, topology) : [];
    const mesh = { points: points.values, cells, fields, sets: [...sets], attachments: [...attachments, ...settings] };
    checkSize(sizeOfArrays({ ...mesh, extras: {} }), "the mesh", context);
    return { ...mesh, extras: { openfoam: {} }, ...time && { time: parseFloat(time) } };
  };
  return { length: steps.length || 1, step: (index) => Promise.resolve(index).then(step) };
}

/** Names what is not read: logs, surfaces, particles. What every time folder has is named once. */
function loseOthers(paths: readonly string[], context: ReadContext): void {
  const names = [...new Set(paths.map((path) => path.replace(/^[-\d.][^/]*\/(?=.)/, "TIME/")))];
  const more = names.length > 8 ? ` and ${names.length - 8} more` : "";
  if (names.length > 0) context.lose(`the case is read without ${names.slice(0, 8).map(quote).join(", ")}${more}`);
}

function whyNoMesh(files: CaseFiles, folder: string): MeshError {
  // Where the file is there and cannot be opened, that is the cause.
  if (!files.context.list) files.context.open(folder + "faces");
  const regions = [...files.list("constant/")].filter((name) => files.has(`constant/${name}polyMesh/faces`));
  const advice = regions.length > 0
    ? `choose a --region from ${regions.map((name) => quote(name.slice(0, -1))).join(", ")}`
    : files.list("").has("processor0/")
    ? "it is decomposed, so run reconstructParMesh, or name one processor's folder"
    : "make one first, as blockMesh does";
  return new MeshError(`the case has no mesh in ${folder}; ${advice}`);
}
