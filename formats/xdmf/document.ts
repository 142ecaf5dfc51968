// The XML of a file and of those that it includes, with entities and XIncludes replaced.

import { decodeText, MAX_NAME_BYTES, MeshError, quote, type ReadContext, type Source } from "../../plugin.ts";
import type { Element, Markup } from "../shared/xml_element.ts";
import { parseFile, parseXml } from "../shared/xml_markup.ts";
import { select } from "./xpath.ts";

/** One XML file. Its `folder` is relative to that of the first. */
interface File {
  root: Element;
  folder: string;
  entities: Map<string, string>;
  found: Map<string, Element[]>;
}

const MAX_DEPTH = 4;

/** Includes can make a tree of any size from a small file. */
export const MAX_INCLUDED = 1 << 22;

/** Whether an element is an XInclude, under any prefix. */
export function isInclude({ name }: Element): boolean {
  return /(^|:)include$/i.test(name);
}

/** A file with all that it includes. An element may then lie in several places, and even inside itself. */
export class Document {
  readonly root: Element;
  /** Whether any array is in HDF5. */
  usesHdf5 = false;
  readonly #files = new Map<Markup, File>();
  readonly #roots = new Map<string, Element>();
  #included = 0;

  constructor(source: Source, readonly context: ReadContext) {
    this.#load(this.root = parseFile(source, "Xdmf"), "", 0);
  }

  /** The text of an element, where it is short. */
  text(element: Element): string {
    return expand(element.text(), this.#files.get(element.markup)!.entities, element).trim();
  }

  /** The elements at a path in the file of `user`, or in the one with this root. */
  find(user: Element, path: string, root = user): Element[] {
    const file = this.#files.get(root.markup)!;
    if (!file.found.has(path)) file.found.set(path, select(file.root, path, user));
    return file.found.get(path)!;
  }

  /** The path of a file that an element names. */
  pathOf(user: Element, name: string): string {
    return this.#files.get(user.markup)!.folder + name;
  }

  /** Runs `body` on a file that an element names. Its errors get the element's place, and the file's name. */
  using<T>(user: Element, name: string, body: (path: string) => T): T {
    try {
      return body(this.pathOf(user, name));
    } catch (error) {
      throw error instanceof MeshError ? user.error(`needs ${quote(name)}: ${error.message}`) : error;
    }
  }

  #load(root: Element, folder: string, depth: number): void {
    const entities = entitiesOf(root), replaced = new Map<Element, Element[]>(), all = [root];
    this.#files.set(root.markup, { root, folder, entities, found: new Map() });
    for (const element of all) {
      for (const [key, value] of element.attributes) element.attributes.set(key, expand(value, entities, element));
      this.usesHdf5 ||= /^\s*(hdf|h5)/i.test(element.get("Format") ?? "");
      if (!isInclude(element)) { for (const child of element.children) all.push(child); }
    }
    for (const parent of all) {
      if (!parent.children.some(isInclude)) continue;
      replaced.set(parent, parent.children.flatMap((child) => this.#resolve(child, depth)));
    }
    for (const [{ children }, resolved] of replaced) {
      children.length = 0;
      for (const child of resolved) children.push(child);
    }
  }

  #resolve(element: Element, depth: number): Element[] {
    if (!isInclude(element) || element.get("parse") === "text") return [element];
    const href = element.get("href"), root = href ? this.#open(element, href, depth + 1) : element;
    const pointer = (href ? element.get("xpointer") ?? "element(/1)" : element.need("xpointer")).trim();
    const [, scheme, path = pointer] = /^(xpointer|element)\((.*)\)$/.exec(pointer) ?? [];
    const found = this.find(element, scheme === "element" ? path.replace(/\d+/g, "*[$&]") : path.trim(), root);
    if ((this.#included += found.length) > MAX_INCLUDED) throw element.error(`passes ${MAX_INCLUDED} inclusions`);
    return found;
  }

  #open(user: Element, href: string, depth: number): Element {
    if (depth > MAX_DEPTH) throw user.error(`includes files over ${MAX_DEPTH} deep`);
    return this.using(user, href, (path) => {
      if (!this.#roots.has(path)) {
        this.#roots.set(path, parseXml(this.context.open(path)));
        this.#load(this.#roots.get(path)!, path.replace(/[^\\/]*$/, ""), depth);
      }
      return this.#roots.get(path)!;
    });
  }
}

/** The entities that a file's DOCTYPE spells out. Those in other files are never loaded. */
function entitiesOf(root: Element): Map<string, string> {
  const prolog = decodeText(root.markup.source.read(0, Math.min(root.offset, MAX_NAME_BYTES)));
  const entities = new Map<string, string>();
  for (const [, name, double, single] of prolog.matchAll(/<!ENTITY\s+([\w.-]+)\s+(?:"([^"]*)"|'([^']*)')/g)) {
    entities.set(name, expand(double ?? single, entities, root));
  }
  return entities;
}

function expand(text: string, entities: Map<string, string>, user: Element): string {
  let added = 0;
  return entities.size === 0 ? text : text.replace(/&([\w.-]+);/g, (whole, name: string) => {
    const value = entities.get(name) ?? whole;
    if ((added += value.length) > MAX_NAME_BYTES) throw user.error(`has entities of over ${MAX_NAME_BYTES} bytes`);
    return value;
  });
}

/** The word that an element has for its type, in lower case. Version 3 calls each such attribute `Type`. */
export function typeWord(element: Element, attribute: string, fallback: string): string {
  return (element.get(attribute)?.trim() || element.get("Type")?.trim() || fallback).toLowerCase();
}

/** An attribute that lists the lengths of axes, the last of which runs fastest. */
export function shapeIn(element: Element, attribute: string): number[] | undefined {
  const text = element.get(attribute)?.trim(), shape = text ? text.split(/\s+/).map(Number) : undefined;
  if (!shape || shape.every((length) => Number.isSafeInteger(length) && length >= 0)) return shape;
  throw element.error(`has ${attribute}=${quote(text!)}; expected counts`);
}
