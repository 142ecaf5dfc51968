/** The kind of attachment that holds the sections of a case which are not mesh: models, materials, conditions. */
export const SETTINGS = "fluent/settings";
