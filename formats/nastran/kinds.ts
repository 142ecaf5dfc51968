/** The kind of attachment that holds a deck's control sections, and the cards that are not mesh. */
export const DECK = "nastran/deck";
