// What a file holds that VTK does not define, such as the element in which deal.II stores its triangulation.

import {
  asRecord,
  asText,
  type Attachment,
  bytesSource,
  decodeText,
  encodeText,
  MeshError,
  plural,
  quote,
  type Reporter,
} from "../../../plugin.ts";
import { SERIAL, XML_ELEMENT } from "../kinds.ts";
import type { Element } from "../../shared/xml_element.ts";
import { parseXml } from "../../shared/xml_markup.ts";

/** The elements in which foreign ones are kept. `dataset` is the child of `file` that holds the pieces. */
export type Parent = "file" | "dataset" | "piece";

/** Longer elements would come near the longest string that an engine allows. */
const MAX_ELEMENT_BYTES = 1 << 28;

/**
 * Accounts for all that the reader has not taken, once it is done. With `keeps`, the elements that can be written back
 * are returned as attachments. The rest is reported.
 */
export function leftOver(root: Element, context: Reporter, keeps = false): Attachment[] {
  const { source, trailing } = root.markup, attachments: Attachment[] = [];
  const visit = (element: Element): void => {
    for (const child of element.children) {
      const parent = keeps && !child.isTaken ? parentOf(element) : undefined, size = child.end - child.offset;
      if (child.isTaken) visit(child);
      else if (isBare(child)) continue;
      else if (parent && size <= MAX_ELEMENT_BYTES && !usesAppendedData(child)) {
        const xml = decodeText(source.read(child.offset, size));
        attachments.push({ kind: XML_ELEMENT, name: child.name, data: { parent, xml } });
      } else context.lose(`${child.label} in ${element.label} is not read`);
    }
  };
  visit(root);
  if (trailing !== undefined) {
    context.lose(`the ${plural(source.size - trailing, "byte")} after the end of the first document are not read`);
  }
  return attachments;
}

/** The elements that belong in one parent, as text. */
export function foreignElements(attachments: Attachment[], parent: Parent, context: Reporter): string[] {
  return attachments.flatMap(({ kind, name, data }) => {
    if (kind !== XML_ELEMENT || (asRecord(data).parent ?? "file") !== parent) return [];
    const xml = asText(asRecord(data).xml) ?? "";
    if (isOneElement(xml)) return xml;
    context.lose(`${quote(name)} is left out: it is not an XML element`);
    return [];
  });
}

/** Some programs write every element that a dataset of any kind can have, and leave most of them empty. */
function isBare(element: Element): boolean {
  const isKnown = /^P?(Points|Coordinates|Cells|Verts|Lines|Polys|Strips|PointData|CellData)$/i.test(element.name);
  return isKnown && element.children.length === 0;
}

function parentOf(element: Element): Parent | undefined {
  if (element.is("VTKFile")) return "file";
  return element.is("Piece") ? "piece" : SERIAL.some((name) => element.is(name)) ? "dataset" : undefined;
}

function usesAppendedData(element: Element): boolean {
  return element.markup.appended !== undefined &&
    (element.get("offset") !== undefined || element.children.some(usesAppendedData));
}

function isOneElement(xml: string): boolean {
  try {
    const bytes = encodeText(xml), { offset, end, markup } = parseXml(bytesSource(bytes));
    return offset === 0 && end === bytes.length && !markup.appended;
  } catch (error) {
    if (error instanceof MeshError) return false;
    throw error;
  }
}
