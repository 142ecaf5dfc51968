import type { Format } from "../../plugin.ts";

/** The mesh and case files of Ansys Fluent, before they became HDF5. */
export const fluent: Format = {
  name: "fluent",
  description: "Fluent mesh or case, text or binary, with zones",
  extensions: [".cas", ".msh"],
  dataExtras: ["type"],
  detect: ({ text }) => /^\s*\(\s*([01]\s+["'a-z]|0\s*"|2\s+[23]\s*\)|(4|1[023])\s*\(\s*\d)/i.test(text),
  read: async (source, context) => (await import("./read.ts")).readFluent(source, context),
};
