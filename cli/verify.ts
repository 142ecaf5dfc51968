import { checkRecords } from "../container/record_salvage.ts";
import { contentOf } from "../container/records.ts";
import { inFile, plural, quote } from "../core/errors.ts";
import { cellCount, compareMeshes, type Mesh, pointCount, registry } from "../mod.ts";
import { type Args, has, UsageError, whole } from "./args.ts";
import { type Command, Flags } from "./command.ts";
import { rounding } from "./info_report.ts";
import { openSource, openSteps } from "./input.ts";
import { amend } from "../core/mesh/deferred.ts";
import { hasNamesake } from "../core/mesh/mesh.ts";
import { importLate } from "./late.ts";
import { print, printable, say } from "./terminal.ts";

export const command: Command = {
  usage: ["verify FILE [OTHER] [--any-order]", "verify ARCHIVE [PATH...]"],
  description:
    "Reads all of a file, with every checksum. With OTHER, it checks that the two hold the same points, cells,\n" +
    "fields, sets, attachments and times, bit for bit, or within the bound of --quantize or --tolerance. A difference\n" +
    "gives exit status 1, and so does a file of which any part was not read.\n" +
    "Of an archive it decodes every member, or checks that all under each PATH is in it unchanged.",
  flags: [
    { name: "any-order", description: "allow renumbered points and cells, and rotated cells, as --reorder makes" },
    { ...Flags.step, description: "take only this step of a time series, counted from 0" },
    Flags.from,
    Flags.encoding,
    Flags.quiet,
    Flags.maxSize,
  ],
  takesFormatOptions: true,
  examples: [
    "meshpack verify wing.mpk",
    "meshpack verify wing.mpk wing.neu",
    "meshpack verify run.mpk step_7.vtk --step 7",
    "meshpack verify run.mpk run/",
  ],
  async run(args): Promise<number> {
    const paths = args.positionals, names = paths.join(" and "), chosen = whole(args, "step", 0);
    if (paths.length > 0 && contentOf((await openSource(args, paths[0])).source.read(0, 6)) === "archive") {
      return (await importLate<typeof import("./verify_archive.ts")>("./verify_archive.ts")).verifyArchive(args);
    }
    if (paths.length < 1 || paths.length > 2) throw new UsageError("verify needs one file, or two to compare");
    const notes = new Set<string>(), unmatched = new Set<string>();
    let unread: string | undefined;
    const files = await Promise.all(
      paths.map((path) =>
        openSteps(args, path, { onLoss: (loss) => unread ??= `not all of ${path} was read: ${loss}` })
      ),
    );
    // One format has the same places in both files, so nothing excuses what one of them lacks.
    const areAlike = files[0].format === files[1]?.format;
    const longest = Math.max(...files.map((file) => file.length)), anyOrder = has(args, "any-order");
    const differ = (words: string): number => (say(`meshpack: ${names} differ: ${words}`), 1);
    if (chosen === undefined && files.some((file) => file.length < longest)) {
      return differ(
        `the first has ${plural(files[0].length, "step")}, the second ${files[1].length}; choose one with --step`,
      );
    }
    let counts = "";
    for (const step of chosen === undefined ? Array(longest).keys() : [chosen]) {
      const meshes: Mesh[] = [];
      for (const file of files) meshes.push(await file.step(file.length === 1 && longest > 1 ? 0 : step));
      if (unread) return say(`meshpack: ${names} cannot be verified, because ${unread}`), 1;
      const [first, second] = meshes.map((mesh, i) => {
        const other = meshes[1 - i]?.time, isList = ["pvd", "series"].includes(files[1 - i]?.format);
        // A list of files gives a time to a step that has none: the list's own, or the number of the step.
        const isListed = files[i].length < longest || isList && (longest === 1 || other === step);
        return isListed ? amend(mesh, { time: mesh.time ?? other }) : mesh;
      });
      const onUnmatched = (words: string): unknown => unmatched.add(`  ${words}`);
      const difference = second &&
        (compareMeshes(first, second, { anyOrder, onUnmatched, formats: registry.formats }) ??
          (areAlike && [...unmatched][0]?.trim()));
      if (difference) return differ((longest > 1 ? `in step ${step}, ` : "") + difference);
      for (const note of meshes.flatMap(roundings)) notes.add(`  ${longest > 1 ? `step ${step}, ` : ""}${note}`);
      counts ||= `${plural(pointCount(meshes[0]), "point")}, ${plural(cellCount(meshes[0]), "cell")}`;
    }
    for (const path of chosen === undefined ? paths : []) await checkCopies(args, path);
    const same = `hold the same mesh${anyOrder ? ", in some order" : ""}${notes.size > 0 ? ", within the bound" : ""}`;
    const steps = chosen === undefined && longest > 1 ? `, ${longest} steps` : "";
    const verdict = `${names} ${files.length > 1 ? same : "is sound"}: ${counts}${steps}`;
    if (!has(args, "quiet")) print(printable([verdict, ...notes, ...unmatched].join("\n")));
    return 0;
  },
};

async function checkCopies(args: Args, path: string): Promise<void> {
  const { source, options } = await openSource(args, path);
  try {
    checkRecords(source);
  } catch (error) {
    throw inFile(error, options.name);
  }
}

function roundings(mesh: Mesh): string[] {
  const arrays = [
    { quantized: mesh.quantized, name: "points" },
    ...mesh.fields.map((field) => ({
      quantized: field.quantized,
      name: quote(field.name) + (hasNamesake(mesh, field) ? ` (${field.location})` : ""),
    })),
  ];
  return arrays.flatMap(({ name, quantized }) => quantized ? [`${name}: ${rounding(quantized)}`] : []);
}
