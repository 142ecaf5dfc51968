import type { Format } from "../../plugin.ts";

/** A zone's line, with a size or a packing; or a first line that only Tecplot would have. */
const ZONE = /^[ \t]*zone\b[^]{0,400}?\b([ijknef]|nodes|datapacking|zonetype)[ \t]*=/im;
const HEADER = /^\s*(title|variables|filetype)\s*=/i;

/** Tecplot's data files in text. */
export const tecplot: Format = {
  name: "tecplot",
  description: "Tecplot text, with ordered, element and polyhedral zones, and time steps",
  extensions: [".tec", ".plt", ".tp", ".dat"],
  detect({ text }): boolean {
    const lines = text.replace(/^[ \t]*#.*/gm, "");
    return HEADER.test(lines) ? /\bvariables\s*=/i.test(lines) || ZONE.test(lines) : ZONE.test(lines.trimStart()) &&
      /^\s*(zone|text|geometry|datasetauxdata)\b/i.test(lines);
  },
  readSeries: async (source, context) => (await import("./read.ts")).readTecplot(source, context),
};
