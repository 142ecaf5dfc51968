// The ways in which VTK marked ghosts and hidden points before it had one array for both.

import { type Field, Ghost } from "../../plugin.ts";

/**
 * The fields of a file from before legacy version 4 or XML version 2, whose `vtkGhostLevels` VTK reads as marks.
 * A mark does not say how deep a ghost lies, so levels above 1 are also kept, under a name that VTK leaves alone.
 */
export function markGhostLevels(fields: Field[]): Field[] {
  return fields.flatMap((field): Field | Field[] => {
    const { name, location, components, values } = field;
    if (name !== "vtkGhostLevels" || location === "mesh" || components !== 1 || !(values instanceof Uint8Array)) {
      return field;
    }
    const marks = { ...field, name: Ghost.field, values: values.map((level) => level > 0 ? Ghost.duplicate : 0) };
    return values.some((level) => level > 1) ? [marks, { name: "GhostLevels", location, components, values }] : marks;
  });
}

/** The marks for a legacy file's BLANKING, which has 0 for each hidden point. */
export function markBlanking(visible: Field["values"]): Field {
  const values = new Uint8Array(visible.length).map((_, point) => Number(visible[point]) ? 0 : Ghost.hiddenPoint);
  return { name: Ghost.field, location: "point", components: 1, values };
}
