/** The kind of attachment that holds a dataset which we do not interpret, without the lines that enclose it. */
export const DATASET = "unv/dataset";
