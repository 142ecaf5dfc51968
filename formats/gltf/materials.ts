// An OBJ's materials as glTF's. Phong's model has no exact equal there, so what is not mapped is kept as text.

import {
  asBytes,
  type Attachment,
  decodeText,
  type FormatContext,
  quote,
  unescapeName,
  type ValueRecord,
} from "../../plugin.ts";
import { LIBRARY, TEXTURE } from "../shared/kinds.ts";
import { append, type Asset } from "./asset.ts";
import { imageType } from "./uris.ts";

/** What follows each keyword of a material, by the keyword in lower case. */
type Statements = Map<string, string>;

/** Adds materials and their textures to an asset as they are asked for. */
export class Materials {
  readonly #asset: Asset;
  readonly #context: FormatContext;
  readonly #definitions = new Map<string, Statements>();
  readonly #images: Attachment[];
  readonly #textures = new Map<Attachment, number>();
  readonly #unmapped = new Set<string>();

  constructor(asset: Asset, attachments: Attachment[], context: FormatContext) {
    this.#asset = asset;
    this.#context = context;
    this.#images = attachments.filter(({ kind }) => kind === TEXTURE).sort((a, b) => b.name.length - a.name.length);
    for (const { kind, data } of attachments) {
      if (kind === LIBRARY) this.#parse(decodeText(asBytes(data) ?? Uint8Array.of()));
    }
  }

  /** Adds a material for each name in turn, and then those that the libraries define and no cell uses. */
  add(names: string[], hasTexcoords: boolean): void {
    const used = new Set(names);
    for (const name of [...names, ...[...this.#definitions.keys()].filter((name) => !used.has(name))]) {
      append(this.#asset, "materials", { name, ...this.#convert(new Map(this.#definitions.get(name)), hasTexcoords) });
    }
    if (this.#unmapped.size > 0) {
      this.#context.lose(`the material statements ${quote([...this.#unmapped].join(" "))} are kept only as extras`);
    }
    for (const { name } of this.#images.filter((image) => !this.#textures.has(image))) {
      this.#context.lose(
        `the texture ${quote(name)} is left out: glTF takes PNG and JPEG for colour, glow and normals`,
      );
    }
  }

  #parse(text: string): void {
    let statements: Statements | undefined;
    for (const line of text.split(/[\r\n]+/)) {
      const [, word, tail] = /^\s*(\w+)\s(.*)/.exec(line) ?? [];
      if (!word) continue;
      const keyword = word.toLowerCase(), rest = tail.split(/\s#(?:\s|$)/)[0].trim();
      if (keyword === "newmtl") this.#definitions.set(unescapeName(rest), statements = new Map());
      else statements?.set(keyword, rest);
    }
  }

  /** Takes from `statements` what glTF has a place for. */
  #convert(statements: Statements, hasTexcoords: boolean): ValueRecord {
    const numbers = (keyword: string, most = 1): number[] | undefined => {
      const values = statements.get(keyword)?.split(/\s+/, 3).map(Number);
      if (!values || values.some(Number.isNaN)) return undefined;
      statements.delete(keyword);
      return [0, 1, 2].map((k) => Math.min(Math.max(values[k] ?? values[0], 0), most));
    };
    const texture = (keyword: string): ValueRecord | undefined => {
      const index = hasTexcoords ? this.#texture(statements.get(keyword)) : undefined;
      // A statement with options, such as a scale, is not mapped whole.
      if (index !== undefined && !statements.get(keyword)!.startsWith("-")) statements.delete(keyword);
      return index === undefined ? undefined : { index };
    };
    // Exporters write black beside a map where they mean the map alone.
    const tint = (color: number[] | undefined, map?: ValueRecord): number[] | undefined =>
      map && !color?.some(Boolean) ? [1, 1, 1] : color;
    // A bump map holds heights, but exporters also give normal maps that way, which only their names tell.
    const bump = ["map_bump", "bump"].find((keyword) => /norm|nrm|_n\./i.test(statements.get(keyword) ?? ""));

    const isCutOut = statements.get("map_d") === (statements.get("map_kd") ?? "") && statements.delete("map_d");
    const baseColorTexture = texture("map_kd"), emissiveTexture = texture("map_ke");
    const transparency = numbers("tr")?.[0] ?? 0, alpha = numbers("d")?.[0] ?? 1 - transparency;
    // Walter and others, "Microfacet Models for Refraction through Rough Surfaces", 2007: a² = 2 / (exponent + 2).
    const exponent = numbers("ns", Infinity)?.[0] ?? 0, roughness = Math.sqrt(Math.sqrt(2 / (exponent + 2)));
    const material = {
      pbrMetallicRoughness: {
        baseColorFactor: [...tint(numbers("kd"), baseColorTexture) ?? [1, 1, 1], alpha],
        baseColorTexture,
        metallicFactor: numbers("pm")?.[0] ?? 0,
        roughnessFactor: numbers("pr")?.[0] ?? roughness,
      },
      emissiveFactor: tint(numbers("ke"), emissiveTexture),
      emissiveTexture,
      normalTexture: texture("norm") ?? texture(bump ?? ""),
      alphaMode: alpha < 1 || isCutOut ? "BLEND" : undefined,
    };
    for (const keyword of statements.keys()) this.#unmapped.add(keyword);
    return { ...material, ...statements.size > 0 && { extras: { mtl: Object.fromEntries(statements) } } };
  }

  /** The number of the texture for the image whose name ends a statement. */
  #texture(statement = ""): number | undefined {
    const image = this.#images.find(({ name }) => statement.replace(/"$/, "").endsWith(name));
    const data = asBytes(image?.data), mimeType = data && imageType(data);
    if (!image || (mimeType !== "image/png" && mimeType !== "image/jpeg")) return undefined;
    if (!this.#textures.has(image)) {
      const uri = image.name.split(/[\\/]/).map((part) => encodeURIComponent(part.toWellFormed())).join("/");
      const source = append(this.#asset, "images", { name: image.name, uri, mimeType, data });
      this.#textures.set(image, append(this.#asset, "textures", { source }));
    }
    return this.#textures.get(image);
  }
}
