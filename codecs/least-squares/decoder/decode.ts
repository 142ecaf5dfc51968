// The decoder of `least-squares`.

import { isFloat, type NumberArray } from "../../../core/arrays/arrays.ts";
import { ByteReader } from "../../../core/bytes/bytes.ts";
import type { Context, Encoding, Part } from "../../../core/plugins/codec.ts";
import { RangeCoder } from "../../shared/entropy/range_coder.ts";
import { codeRows } from "./model/rows.ts";
import { modelledSlips } from "./model/slips.ts";
import { readExceptions } from "../../shared/numbers/exceptions.ts";
import { Codebook, INTEGERS } from "../../shared/numbers/codebook.ts";
import { fromNumbers } from "../../shared/numbers/numbers.ts";
import { readCodebook } from "../../shared/numbers/stored_codebook.ts";
import { columnCount, Models, Walk } from "./plan.ts";

/** The `decode` of the codec `least-squares`. */
export function decodeLeastSquares({ data }: Encoding, values: NumberArray, part: Part, context: Context): void {
  const reader = new ByteReader(data);
  const codebooks = Array.from(
    { length: columnCount(part) },
    () => isFloat(values) ? readCodebook(reader) : new Codebook(INTEGERS),
  );
  const numbers = values instanceof Float64Array ? values : new Float64Array(values.length);
  const putExceptions = readExceptions(reader, values, codebooks, modelledSlips(numbers, codebooks));
  const columns = codebooks.map((codebook) => {
    const byte = reader.byte();
    return { codebook, repeatBits: byte & 63, completesUnit: byte >> 6 !== 0 };
  });
  const flags = reader.byte(), walk = flags & 3, strides = walk === Walk.grid ? [reader.varint(), reader.varint()] : [];
  const plan = { walk, reference: flags >> 2 & 3, effort: flags >> 4 & 3, isSpatial: flags >> 6 !== 0, strides };

  codeRows(new RangeCoder(reader.bytes()), numbers, new Models(part, context).of(plan, columns));
  if (numbers !== values) fromNumbers(numbers, values);
  putExceptions();
}
