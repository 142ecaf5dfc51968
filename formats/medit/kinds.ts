/** The kind of attachment that holds the text under a keyword that we do not interpret. */
export const SECTION = "medit/section";

/** The same from a solution file. */
export const SOLUTION_SECTION = "medit/solution-section";
