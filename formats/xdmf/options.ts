import { type Choice, choice } from "../shared/options.ts";

/** Both are spelled alike, but only version 3 has polyhedra. */
export const VERSION: Choice = choice("xdmfVersion", "the version of an XDMF file", ["3", "2"]);

/** The kind of attachment that holds an `<Information>`: its `value` and its `text`. */
export const INFORMATION = "xdmf/information";
