// Several images of a file may have the same bytes. In a mesh's scene, all but the first hold `{ image: n }` instead.

import { asBytes, asRecord, crc32, sameBits } from "./kit.ts";
import { type Asset, entry, records } from "./asset.ts";

/** Where an image has its bytes: the first if they came from a buffer, and the second if from a file. */
const PLACES = ["bufferView", "data"];

/** Leaves each image's bytes in the asset once. */
export function foldImages(asset: Asset): void {
  const firsts = new Map<number, { image: number; bytes: Uint8Array }>();
  records(asset.images).forEach((json, image) => {
    for (const place of PLACES) {
      const bytes = asBytes(json[place]);
      if (!bytes) continue;
      const sum = crc32(bytes), first = firsts.get(sum);
      if (!first) firsts.set(sum, { image, bytes });
      else if (first.image < image && sameBits(first.bytes, bytes)) json[place] = { image: first.image };
    }
  });
}

/** Undoes {@linkcode foldImages}. The images then share one array, which is written once. */
export function unfoldImages(asset: Asset): void {
  for (const json of records(asset.images)) {
    for (const place of PLACES) {
      const { image } = asRecord(json[place]);
      if (image === undefined) continue;
      const first = entry(asset, "images", image);
      json[place] = asBytes(first.bufferView) ?? asBytes(first.data);
    }
  }
}
