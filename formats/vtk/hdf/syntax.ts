// The words of a VTKHDF file, after "VTKHDF format specification" in the VTK documentation.

/** The group that holds everything. */
export const ROOT = "/VTKHDF";

/** What the groups of each location's arrays start with, as in `PointData` and `Steps/PointDataOffsets`. */
export const PREFIXES = { mesh: "Field", point: "Point", cell: "Cell" } as const;

/** Where an array can be. */
export type Place = keyof typeof PREFIXES;

/** The names that HDF5 would take for a path. */
export const FRAGILE = /[/\0]/;
