// The loop over the rows, for the encoder and the decoder.

import type { RangeCoder } from "../../../shared/entropy/range_coder.ts";
import type { Neighbourhood } from "../neighbours/neighbourhood.ts";
import { Column, type ColumnPlan, Effort } from "./column.ts";
import { Row } from "./row.ts";
import { Twins } from "./twins.ts";

/**
 * Unless the model is thorough, the regressions learn from one row in this many. It is prime, so that it seldom lines
 * up with the stride of a grid.
 */
const LESSON_GAP = 11;

/** All that the model is made of. */
export interface Model {
  columns: ColumnPlan[];
  neighbourhood: Neighbourhood;
  references: Float64Array[];
  effort: number;
}

/** Codes `numbers`; the decoder fills them in. To judge a model, the encoder can code just the rows that `picks`. */
export function codeRows(
  coder: RangeCoder,
  numbers: Float64Array,
  model: Model,
  picks?: (row: number) => boolean,
): void {
  const { neighbourhood, effort } = model, { order } = neighbourhood, components = model.columns.length;
  const row = new Row(numbers, components, model.references);
  if (model.columns.some((plan) => plan.repeatBits > 0)) {
    row.twins = new Twins(numbers, components, neighbourhood.graph);
  }
  const columns = model.columns.map((plan, column) => new Column(coder, row, column, plan, effort));
  for (let place = 0, count = numbers.length / components; place < count; place++) {
    row.index = order ? order[place] : place;
    if (picks && !picks(row.index)) continue;
    row.isLesson = picks !== undefined || place % LESSON_GAP === 0;
    codeRow(row, columns, model);
  }
}

// With this loop inside the one above, V8 at times compiles it alone, and enters and leaves that code for every row.
function codeRow(row: Row, columns: Column[], { neighbourhood, effort }: Model): void {
  const { taps, index } = row;
  neighbourhood.gather(index, taps);
  row.twins?.propose(index, taps);
  if (columns.length === 3 && effort === Effort.thorough) row.spread.fit(row.signal, taps, taps.rows[0]);
  for (let column = 0; column < columns.length; column++) columns[column].code();
}
