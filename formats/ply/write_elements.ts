import { type TextWriter, viewOf, widthOf } from "../../plugin.ts";
import { BLOCK, copyValues } from "./binary.ts";
import { countTypeOf, type Element, longestRow } from "./elements.ts";

/** Writes the rows of an element as text. */
export function* writeText({ count, properties }: Element, out: TextWriter): Generator<Uint8Array> {
  for (let row = 0; row < count && properties.length > 0; row++) {
    for (let i = 0; i < properties.length; i++) {
      const { values, offsets } = properties[i];
      if (i > 0) out.text(" ");
      if (!offsets) out.value(values, row);
      else {
        out.integer(offsets[row + 1] - offsets[row]);
        for (let at = offsets[row]; at < offsets[row + 1]; at++) out.text(" ").value(values, at);
      }
    }
    if (out.line().full) yield out.take();
  }
  yield out.take();
}

/** Writes the rows of an element in binary. */
export function* writeBinary({ count, properties }: Element, littleEndian: boolean): Generator<Uint8Array> {
  const columns = properties.map(({ values, offsets }) => ({
    view: viewOf(values),
    width: values.BYTES_PER_ELEMENT,
    offsets,
    countWidth: offsets ? widthOf(countTypeOf(offsets)) : 0,
  }));
  const longest = columns.reduce(
    (sum, { width, offsets }) => sum + (offsets ? 4 + width * longestRow(offsets) : width),
    0,
  );
  const block = new Uint8Array(BLOCK + longest), to = viewOf(block);
  let at = 0;
  for (let row = 0; row < count && columns.length > 0; row++) {
    for (let i = 0; i < columns.length; i++) {
      const { view, width, offsets, countWidth } = columns[i];
      const start = offsets ? offsets[row] : row, length = offsets ? offsets[row + 1] - start : 1;
      if (countWidth === 1) to.setUint8(at, length);
      else if (countWidth === 4) to.setInt32(at, length, littleEndian);
      copyValues(view, start * width, to, at + countWidth, length * width, width, littleEndian);
      at += countWidth + length * width;
    }
    if (at < BLOCK) continue;
    yield block.slice(0, at);
    at = 0;
  }
  yield block.slice(0, at);
}
