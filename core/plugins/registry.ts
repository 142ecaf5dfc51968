import type { Codec } from "./codec.ts";
import { MeshError, quote } from "../errors.ts";
import type { Format, Head, UnreadFormat } from "./format.ts";

/** A format or a codec. */
export type Plugin = Format | Codec;

/** The formats and codecs that reading and writing can use. */
export class Registry {
  readonly #formats = new Map<string, Format>();
  readonly #codecs = new Map<string, Codec>();
  /** The built-in formats, and whether each came after the first release. */
  #builtIn = new Map<Format, { isLater: boolean }>();
  #unread: readonly UnreadFormat[] = [];

  /** Makes a registry that is empty, or that starts with the plugins of another. */
  constructor(base?: Registry) {
    if (!base) return;
    this.register(...base.formats, ...base.codecs);
    this.#builtIn = new Map(base.#builtIn);
    this.#unread = base.#unread;
  }

  /** The formats, in the order of their registration. */
  get formats(): Format[] {
    return [...this.#formats.values()];
  }

  /** The codecs, in the order of their registration. */
  get codecs(): Codec[] {
    return [...this.#codecs.values()];
  }

  /**
   * Adds formats and codecs. A format takes the place of a built-in one of its name, extensions included.
   * Any other name that is taken is an error.
   */
  register(...plugins: Plugin[]): this {
    for (const plugin of plugins) {
      if (isFormat(plugin)) {
        if (this.#builtIn.delete(this.#formats.get(plugin.name)!)) this.#formats.delete(plugin.name);
        add(this.#formats, plugin, "format");
      } else if (isCodec(plugin)) add(this.#codecs, plugin, "codec");
      else throw new MeshError("a plugin needs a name, and either extensions or accepts, encode and decode");
    }
    return this;
  }

  /**
   * Adds built-in formats, which give way to a user's. Plugins were written before the `later` ones existed, so those
   * never take a file that a user's format would get without them. Files of the `unread` ones are refused by name.
   */
  provide(first: readonly Format[], later: readonly Format[] = [], unread: readonly UnreadFormat[] = []): this {
    this.#unread = [...this.#unread, ...unread];
    this.register(...first, ...later);
    for (const format of [...first, ...later]) this.#builtIn.set(format, { isLater: later.includes(format) });
    return this;
  }

  /** Adds every format and codec that a module exports, alone or in an array. */
  use(module: object): this {
    const plugins = Object.values(module).flat().filter((value) => isFormat(value) || isCodec(value));
    return this.register(...new Set<Plugin>(plugins));
  }

  /** The format with this name or extension, in any letter case. */
  format(name: string): Format {
    const format = this.#formats.get(name) ??
      this.formats.findLast((format) => format.name.toLowerCase() === name.toLowerCase()) ??
      this.formatOfName("." + name);
    if (format) return format;
    throw new MeshError(`there is no format ${quote(name)}; choose from ${[...this.#formats.keys()].join(", ")}`);
  }

  /** The codec with this name. */
  codec(name: string): Codec {
    const codec = this.#codecs.get(name);
    if (codec) return codec;
    throw new MeshError(`there is no codec ${quote(name)}; choose from ${[...this.#codecs.keys()].join(", ")}`);
  }

  /** The format that a file name's extension stands for, after any `.gz`: a user's last, else the first built-in. */
  formatOfName(name: string): Format | undefined {
    return this.#named(name, this.formats);
  }

  /**
   * The format of a file: by its content, then by its name, then by what its content may be. Formats that share an
   * extension are told apart by content. A file of an {@linkcode Registry.unread} format has none.
   */
  detect(head: Head, name = ""): Format | undefined {
    const earlier = this.#detect(head, name, this.formats.filter((format) => !this.#builtIn.get(format)?.isLater));
    return earlier && !this.#builtIn.has(earlier) ? earlier : this.#detect(head, name, this.formats);
  }

  /** The name of the format that a file has, if it is one that is recognised but not read. */
  unread(head: Head, name = ""): string | undefined {
    const byContent = this.#unread.find((format) => format.detect?.(head, plainName(name)));
    return (byContent ?? this.#unread.find((format) => hasExtension(format, name) && !this.formatOfName(name)))?.name;
  }

  #named(name: string, among: Format[]): Format | undefined {
    const named = among.filter((format) => hasExtension(format, name));
    return named.findLast((format) => !this.#builtIn.has(format)) ?? named[0];
  }

  #detect(head: Head, name: string, among: Format[]): Format | undefined {
    const named = this.#named(name, among), sharing = among.filter((format) => hasExtension(format, name));
    const formats = [...new Set([...named ? [named] : [], ...sharing, ...among])];
    const answers = formats.map((format) => format.detect?.(head));
    const sure = formats[answers.indexOf(true)], likely = formats[answers.indexOf("maybe")];
    const guess = named ?? likely;
    if (sure || (guess && !this.#builtIn.has(guess))) return sure ?? guess;
    if (this.unread(head, name)) return undefined;
    // A later format leaves a file that it does not know to the format that read it before, such as columns in a .dat.
    const declines = this.#builtIn.get(named!)?.isLater && answers[0] === false;
    return likely && (sharing.includes(likely) || declines) ? likely : guess;
  }
}

function plainName(name: string): string {
  return name.toLowerCase().replace(/\.gz$/, "");
}

function hasExtension({ extensions }: Pick<Format, "extensions">, name: string): boolean {
  return extensions.some((extension) => plainName(name).endsWith(extension.toLowerCase()));
}

function add<T extends Plugin>(plugins: Map<string, T>, plugin: T, kind: string): void {
  if (plugins.has(plugin.name)) throw new MeshError(`the ${kind} ${quote(plugin.name)} is already registered`);
  plugins.set(plugin.name, plugin);
}

function isFormat(value: unknown): value is Format {
  const format = value as Partial<Format> | undefined;
  return typeof format?.name === "string" && Array.isArray(format.extensions);
}

function isCodec(value: unknown): value is Codec {
  const codec = value as Partial<Codec> | undefined;
  return typeof codec?.name === "string" &&
    [codec.accepts, codec.encode, codec.decode].every((method) => typeof method === "function");
}
