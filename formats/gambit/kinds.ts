/** The kind of attachment that holds a section which we do not interpret, from its title to its end. */
export const SECTION = "gambit/section";
