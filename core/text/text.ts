import { MeshError, quote } from "../errors.ts";
import { chunksOf, chunkSource, sliceSource, type Source } from "../bytes/source.ts";

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** Text as UTF-8. */
export function encodeText(text: string): Uint8Array {
  return encoder.encode(text);
}

/** Bytes as text: UTF-8 if they are valid as such, else Latin-1 as Windows extends it. */
export function decodeText(bytes: Uint8Array): string {
  if (bytes.length <= 32) {
    let text = "";
    for (let i = 0; i < bytes.length && bytes[i] < 0x80; i++) text += String.fromCharCode(bytes[i]);
    if (text.length === bytes.length) return text;
  }
  try {
    return decoder.decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** A text file as single-byte text: without a byte-order mark, and in UTF-8 if it was in UTF-16 or in `codePage`. */
export function plainText(source: Source, codePage?: string): Source {
  const head = source.read(0, 16);
  if (head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf) return sliceSource(source, 3);
  const encoding = utf16Encoding(head) ?? codePage;
  if (!encoding) return source;
  const from = decoderOf(encoding), chunks: Uint8Array[] = [];
  for (const chunk of chunksOf(source)) {
    const text = from.decode(chunk, { stream: true });
    if (codePage && text.includes("\0")) throw new MeshError("--encoding is for text files, and this one is binary");
    chunks.push(encodeText(text));
  }
  return chunkSource([...chunks, encodeText(from.decode())]);
}

function decoderOf(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding);
  } catch {
    throw new MeshError(`there is no encoding ${quote(encoding)}; name one such as windows-1251, gbk or shift_jis`);
  }
}

/** Whether text has three characters in a row from the upper half of Windows-1252, as another code page would give. */
export function looksMisread(text: string): boolean {
  return /[\x80-\xff€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]{3}/.test(text);
}

function utf16Encoding(head: Uint8Array): string | undefined {
  // Without a mark, UTF-16 shows as ASCII with every other byte zero.
  const zerosAt = (parity: number): boolean =>
    head.length >= 4 && head.every((byte, i) => i % 2 === parity ? byte === 0 : byte >= 9 && byte < 0x7f);
  if ((head[0] === 0xff && head[1] === 0xfe) || zerosAt(1)) return "utf-16le";
  if ((head[0] === 0xfe && head[1] === 0xff) || zerosAt(0)) return "utf-16be";
  return undefined;
}
