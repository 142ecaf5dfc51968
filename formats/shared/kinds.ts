/** The kind of a material file. Its name is the path that `mtllib` gives, and its text is in UTF-8. */
export const LIBRARY = "obj/mtl";

/** The kind of an image. Its name is its path from the folder of the material file or the PLY file that names it. */
export const TEXTURE = "obj/texture";
