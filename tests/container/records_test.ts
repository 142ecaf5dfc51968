import { concat } from "../../core/arrays/arrays.ts";
import { bytesSource } from "../../core/bytes/source.ts";
import { salvageRecords } from "../../container/record_salvage.ts";
import { RecordWriter } from "../../container/record_writer.ts";
import { openRecords } from "../../container/records.ts";
import { assert } from "../assert.ts";

const KIND = 16, body = (text) => new TextEncoder().encode(text);
const bodiesOf = (records) => [...records.list()].map(({ address, kind }) => records.read(address, kind));

/** A file with these records, after those of `before`. The first is stored twice. */
function fileOf(bodies, before) {
  const writer = new RecordWriter(before ? { end: before.length } : "archive");
  const [first] = bodies.map((body) => writer.add(KIND, body));
  writer.repeat(first, KIND, bodies[0]);
  return concat("uint8", [before ?? new Uint8Array(), ...writer.finish()]);
}

Deno.test("an append that stops at any byte leaves the records that were there", () => {
  const old = [body("one"), body("")], added = [fileOf(old), body("four")];
  const before = fileOf(old), after = fileOf(added, before);
  assert.deepEqual(bodiesOf(openRecords(bytesSource(after))), [...old, ...added]);
  for (let size = before.length + 1; size < after.length; size++) {
    const warnings = [], records = openRecords(bytesSource(after.subarray(0, size)), (text) => warnings.push(text));
    assert.deepEqual([bodiesOf(records), records.end, warnings.length], [old, before.length, 1]);
  }
});

Deno.test("salvage notices any flipped or lost byte, and loses no record that is stored twice", () => {
  const bodies = [body("shared"), fileOf([body("nested")]), body("last")], file = fileOf(bodies);
  const listed = [...openRecords(bytesSource(file)).list()];
  assert.deepEqual(salvageRecords(bytesSource(file)).faults, []);
  for (let at = 0; at < file.length; at++) {
    for (const bytes of [file.with(at, file[at] ^ 4), file.filter((_, i) => i !== at)]) {
      const records = salvageRecords(bytesSource(bytes));
      assert.notDeepEqual(records.faults, []);
      const lost = listed.filter(({ address }, i) => {
        let found;
        try {
          found = records.read(address, KIND);
        } catch {
          return true;
        }
        assert.deepEqual(found, bodies[i]);
      });
      assert.ok(lost.length <= 1 && lost[0] !== listed[0], `byte ${at}`);
    }
  }
});
