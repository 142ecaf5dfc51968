// The bytes behind a glTF file's URIs: in the URI itself, or in a file beside it.

import { checkSize, MeshError, type ReadContext, unescapeName } from "./kit.ts";

const IMAGE_SIGNATURES = {
  "image/png": /^.PNG/s,
  "image/jpeg": /^\xff\xd8\xff/,
  "image/webp": /^RIFF....WEBP/s,
  "image/ktx2": /^.KTX 20/s,
  "image/avif": /^....ftypavi/s,
};

export function isDataUri(uri: string): boolean {
  return /^data:/i.test(uri);
}

/** The bytes that a URI stands for. */
export function load(uri: string, context: ReadContext): Uint8Array {
  if (isDataUri(uri)) return fromDataUri(uri);
  const source = context.open(unescapeName(uri));
  checkSize(source.size, "a file that this one refers to", context);
  return source.read(0, source.size);
}

function fromDataUri(uri: string): Uint8Array {
  let text: string;
  try {
    text = atob(uri.slice(uri.indexOf(",") + 1));
  } catch {
    throw new MeshError("a data URI is not valid base64");
  }
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

export function toDataUri(bytes: Uint8Array): string {
  // The JSON is one string, and the longest that V8 makes has just under 2^29 characters.
  if (bytes.length > 2 ** 28) throw new MeshError("the buffer is too large to lie inside the JSON; write .glb");
  let text = "data:application/octet-stream;base64,";
  for (let at = 0; at < bytes.length; at += 6144) text += btoa(String.fromCharCode(...bytes.subarray(at, at + 6144)));
  return text;
}

/** The media type of an image, by its first bytes. */
export function imageType(bytes: Uint8Array): string | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 12));
  return Object.entries(IMAGE_SIGNATURES).find(([, signature]) => signature.test(head))?.[0];
}
