import { BYTE_ORDER, type Format, type FormatOption, type Head } from "../../plugin.ts";
import { SECTION, SOLUTION_SECTION } from "./kinds.ts";

const BINARY_OPTIONS: FormatOption[] = [
  BYTE_ORDER,
  { name: "meshbVersion", value: "1|2|3|4", description: "the version to write (default: as read, else 2)" },
];

const MESH_FILE: FormatOption = {
  name: "meshFile",
  value: "FILE",
  description: "the mesh that a solution lies on (default: the .mesh or .meshb of its name)",
};

/** Whether the file is Medit's text, and if so, what it holds. A solution may have no field, and is then very short. */
function textKind({ text, size }: Head): "mesh" | "solution" | "either" | undefined {
  const words = text.replace(/#.*/g, "");
  if (!/^\s*meshversionformatted\s/i.test(words)) return undefined;
  if (/\svertices\s/i.test(words)) return "mesh";
  return /\s(ho)?solat/i.test(words) ? "solution" : size > 1000 ? "mesh" : "either";
}

/** For a binary file, the code of the keyword after the dimension. */
function firstCode({ bytes }: Head): number | undefined {
  if (bytes.length < 28) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset), int = (at: number) => view.getInt32(at, bytes[0] === 1);
  return int(0) === 1 && int(4) >= 1 && int(4) <= 4 && int(8) === 3 ? int(int(4) < 3 ? 20 : 24) : undefined;
}

const VERTICES = 4;

function meshFormat(isBinary: boolean): Pick<Format, "attachments" | "read" | "write"> {
  return {
    attachments: [SECTION],
    read: async (source, context) => (await import("./read.ts")).readMedit(source, context),
    async *write(mesh, context): AsyncGenerator<Uint8Array> {
      const { fitToMedit, writeMedit } = await import("./write.ts");
      yield* writeMedit(fitToMedit(mesh, context), isBinary, context);
    },
  };
}

function solutionFormat(isBinary: boolean): Pick<Format, "attachments" | "read" | "write"> {
  return {
    attachments: [SECTION, SOLUTION_SECTION],
    read: async (source, context) => (await import("./read_solution.ts")).readSolution(source, context),
    async *write(mesh, context): AsyncGenerator<Uint8Array> {
      yield* (await import("./write_solution.ts")).writeSolution(mesh, isBinary, context);
    },
  };
}

/** The text form of the mesh format of Medit, Mmg and FreeFEM. */
export const medit: Format = {
  name: "medit",
  description: "Medit mesh, with labels",
  extensions: [".mesh"],
  detect: (head) => textKind(head) === "either" ? "maybe" : textKind(head) === "mesh",
  ...meshFormat(false),
};

/** The binary form of Medit's meshes. */
export const meshb: Format = {
  name: "meshb",
  description: "Medit mesh in binary, with labels",
  extensions: [".meshb"],
  options: BINARY_OPTIONS,
  detect: (head) => firstCode(head) === VERTICES || (firstCode(head) !== undefined && "maybe"),
  ...meshFormat(true),
};

/** Medit's fields, which lie on a mesh in another file. */
export const sol: Format = {
  name: "sol",
  description: "Medit solution, with its mesh beside it",
  extensions: [".sol"],
  options: [MESH_FILE],
  detect: (head) => textKind(head) === "either" ? "maybe" : textKind(head) === "solution",
  ...solutionFormat(false),
};

/** The binary form of Medit's fields. */
export const solb: Format = {
  name: "solb",
  description: "Medit solution in binary, with its mesh beside it",
  extensions: [".solb"],
  options: [MESH_FILE, ...BINARY_OPTIONS],
  detect: (head) => (firstCode(head) ?? VERTICES) !== VERTICES && "maybe",
  ...solutionFormat(true),
};
