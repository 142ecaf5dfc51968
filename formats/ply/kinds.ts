/** The kind of an attachment that holds an element, or those properties of one that are not fields. */
export const ELEMENT = "ply/element";
