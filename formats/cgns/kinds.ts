/** The kind of attachment that holds all the nodes with one label that are not part of the mesh. */
export const NODES = "cgns/nodes";

/** Whether a file that starts with these bytes is ADF. */
export function isAdf(bytes: Uint8Array): boolean {
  return String.fromCharCode(...bytes.subarray(4, 24)) === "ADF Database Version";
}
