/** The kind of a netCDF variable that is no part of the mesh, such as the QA records or an assembly. */
export const VARIABLE = "exodus/variable";

/** The kind of a user's own attribute, on the file or on one of the mesh's variables. */
export const ATTRIBUTE = "exodus/attribute";
