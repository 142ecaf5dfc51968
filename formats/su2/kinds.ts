/** The kind of attachment that holds lines which are not mesh: periodic transformations, FFD boxes, halo lists. */
export const SECTION = "su2/section";
