import { gzipSync } from "node:zlib";
import { gunzip } from "../../core/bytes/gzip.ts";
import { bytesSource } from "../../plugin.ts";
import { assert } from "../assert.ts";

function contentOf(bytes) {
  const source = gunzip(bytesSource(Uint8Array.from(bytes)), { maxBytes: 1e6 });
  return new TextDecoder().decode(source.read(0, source.size));
}

Deno.test("gzip members may be empty, and be followed by any number of zeros", () => {
  for (const members of [["abc"], ["a".repeat(256)], ["\0".repeat(70000)], ["a", "b"], ["a", ""], [""]]) {
    for (const [level, zeros] of [0, 6].flatMap((level) => [0, 1, 3, 4, 10, 9000].map((zeros) => [level, zeros]))) {
      const bytes = members.flatMap((text) => [...gzipSync(text, { level })]);
      assert.equal(contentOf([...bytes, ...new Uint8Array(zeros)]), members.join(""));
    }
  }
});

Deno.test("zeros do not hide that gzip data is cut short, and other bytes after it are refused", () => {
  const bytes = [...gzipSync("some text to cut")], zeros = new Uint8Array(50);
  for (let end = 3; end < bytes.length - 4; end++) {
    assert.throws(() => contentOf([...bytes.slice(0, end), ...zeros]), { name: "MeshError" });
  }
  for (const tail of [[1], [0, 0, 1], [...zeros, 1]]) {
    assert.throws(() => contentOf([...bytes, ...tail]), { name: "MeshError" });
  }
});
