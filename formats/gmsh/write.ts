import {
  asBytes,
  asRecord,
  asText,
  type Attachment,
  loseParts,
  type Mesh,
  MeshError,
  oneLine,
  quote,
  type WriteContext,
} from "../../plugin.ts";
import type { Groups } from "./groups.ts";
import { SECTION } from "./kinds.ts";
import { layOut } from "./layout.ts";
import { Output } from "./output.ts";
import { writeGhosts } from "./partitions.ts";
import { linksFromValue, writeLinks } from "./periodic.ts";
import type { Version } from "./syntax.ts";
import { nodeOrders } from "./turned.ts";
import { isData, quoted, writeData } from "./write_data.ts";
import { writeMeshV2, writeMeshV4 } from "./write_mesh.ts";

/** Writes a Gmsh mesh. It is binary, unless text is asked for or a kept section can only be in a text file. */
export function* writeGmsh(input: Mesh, context: WriteContext): Generator<Uint8Array> {
  const version = versionFor(input, context), layout = layOut(input, version, context), { mesh } = layout;
  const sections = mesh.attachments.filter(({ kind }) => kind === SECTION), data = mesh.fields.filter(isData);
  const needsText = sections.map(({ data }) => asRecord(data)).some((d) =>
    d.version === version && d.encoding === "text"
  );
  const out = new Output(!context.ascii && !needsText, context), fields = mesh.fields.filter((field) => !isData(field));
  loseParts("gmsh", { fields, title: mesh.title, time: data.length > 0 ? undefined : mesh.time }, context);

  out.line("$MeshFormat").line(`${version} ${out.binary ? 1 : 0} 8`);
  yield (out.binary ? out.int(1) : out).end("MeshFormat");
  writeNames(out, layout.groups);
  const orderOf = nodeOrders(layout, version === "2.2");
  yield* version === "2.2" ? writeMeshV2(out, layout, orderOf) : writeMeshV4(out, layout);
  for (const section of sections) yield writeSection(out, section, version, context);
  for (const field of data) yield* writeData(out, field, layout, orderOf, context);
}

function versionFor({ extras }: Mesh, { options }: WriteContext): Version {
  const version = String(options.mshVersion ?? (asRecord(extras.gmsh).version === "2.2" ? "2.2" : "4.1"));
  if (version === "2.2" || version === "4.1") return version;
  throw new MeshError(`the option mshVersion must be 4.1 or 2.2, not ${quote(version)}`);
}

/** A group whose name is only its tag needs no line, unless it had one or has no cell to show that it exists. */
function writeNames(out: Output, groups: Groups): void {
  const named = groups.all.filter(({ tag, set }) =>
    set.name !== String(tag) || set.members.length === 0 || asRecord(set.extras?.gmsh).dimension !== undefined
  );
  if (named.length === 0) return;
  out.line("$PhysicalNames").integer(named.length).line();
  for (const { dimension, tag, set } of named) {
    const suffix = oneLine(asText(asRecord(set.extras?.gmsh).suffix) ?? "");
    out.line(`${dimension} ${tag} ${quoted(set.name)} ${suffix}`.trimEnd());
  }
  out.line("$EndPhysicalNames");
}

function writeSection(out: Output, { name, data }: Attachment, version: Version, context: WriteContext): Uint8Array {
  const own = asRecord(data), bytes = asBytes(own.bytes), encoding = out.binary ? "binary" : "text";
  if (own.content && name === "Periodic") {
    return writeLinks(version === "2.2" ? new Output(false, context) : out, linksFromValue(own.content), version);
  }
  if (own.content && version === "4.1") {
    if (name === "GhostElements") return writeGhosts(out, own.content);
    // This one is written with the mesh.
    if (name === "PartitionedEntities") return out.take();
  }
  const fits = (own.version ?? version) === version && (own.encoding ?? encoding) === encoding;
  if (bytes && fits && /^\S+$/.test(name)) out.line("$" + name).bytes(bytes).line("$End" + name);
  else {context.lose(
      `the section ${quote("$" + name)} cannot be written in version ${version}${bytes ? ` as ${encoding}` : ""}`,
    );}
  return out.take();
}
