/** The kind of attachment that holds the text under a keyword that we do not interpret. */
export const SECTION = "medit/section";
