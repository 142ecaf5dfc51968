/** Where in its input a fault lies. */
export interface Place {
  /** The name of the file. */
  file?: string;
  /** The line of a text file, from 1. */
  line?: number;
  /** The byte of a binary file, from 0. */
  offset?: number;
}

/** Where a reader, a writer or an operation reports to the user. A repeated message is shown once. */
export interface Reporter {
  /** Reports something that is left behind or changed. Under `strict` it throws. */
  lose(message: string): void;
  /** Reports something that the user should know, where nothing is lost. */
  warn(message: string): void;
}

/** A fault in the data or in the request, as opposed to a bug. The message gives the place and the cause. */
export class MeshError extends Error {
  /** Always `"MeshError"`. */
  override readonly name = "MeshError";
  /** The message without the place. */
  readonly reason: string;
  /** Where the fault lies, as far as is known. */
  readonly place: Place;

  /** Makes an error whose message is the place, then the reason. */
  constructor(reason: string, place: Place = {}, options?: ErrorOptions) {
    super(describe(place) + reason, options);
    this.reason = reason;
    this.place = place;
  }
}

function describe({ file, line, offset }: Place): string {
  if (line !== undefined) return file === undefined ? `line ${line}: ` : `${file}:${line}: `;
  return (file === undefined ? "" : `${file}: `) + (offset === undefined ? "" : `byte ${offset}: `);
}

/** Names the file in a MeshError that has none yet. Any other error is returned as it is. */
export function inFile(error: unknown, file: string | undefined): unknown {
  if (!(error instanceof MeshError) || file === undefined || error.place.file !== undefined) return error;
  return new MeshError(error.reason, { ...error.place, file }, { cause: error.cause });
}

/** Quotes text from a file for a message: on one line, cut short, and with no control character. */
export function quote(text: string): string {
  const quoted = JSON.stringify(text.length > 60 ? text.slice(0, 57) + "..." : text);
  return quoted.replace(/[\u007f-\u009f]/g, "?");
}

/** A count with its noun: "1 cell", "2 cells". */
export function plural(count: number, noun: string, nouns = noun + "s"): string {
  return `${count} ${count === 1 ? noun : nouns}`;
}
