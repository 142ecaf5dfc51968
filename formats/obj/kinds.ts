/** The kind of a material file. Its name is the path that `mtllib` gives, and its text is in UTF-8. */
export const LIBRARY = "obj/mtl";

/** The kind of an image. Its name is the path that the material file gives, which starts at that file's folder. */
export const TEXTURE = "obj/texture";
