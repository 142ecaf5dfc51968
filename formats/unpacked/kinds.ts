/** The first bytes of the file. The number is the version of the layout. */
export const MAGIC = "meshpack unpacked 1\n";
