/** The kind of attachment that holds a deck's text, with gaps where its nodes, elements and sets stood. */
export const DECK = "abaqus/deck";
