import { Scanner } from "../../core/text/scanner.ts";
import { bytesSource, chunkSource } from "../../core/bytes/source.ts";
import { encodeText } from "../../core/text/text.ts";
import { TextWriter } from "../../core/text/text_writer.ts";
import { assert } from "../assert.ts";
import { seeded } from "../random.ts";

const scan = (text, options) => new Scanner(bytesSource(encodeText(text)), options);

Deno.test("numbers round as the engine's own parser does, across window and chunk ends", () => {
  const random = seeded(1), digits = (n) => Array.from({ length: n }, () => Math.floor(random() * 10)).join("");
  const words = Array.from({ length: 200_000 }, () => {
    const exponent = random() < 0.5 ? "" : "e" + Math.floor((random() - 0.5) * (random() < 0.9 ? 40 : 700));
    return (random() < 0.5 ? "-" : "") + digits(1 + random() * 8) + "." + digits(random() * 18) + exponent;
  });
  words.push("9007199254740993", "9007199254740992.99999", "4.9e-324", "1.7976931348623157e308", "-0");
  const bytes = encodeText(words.join(" ")), chunks = [];
  for (let at = 0; at < bytes.length; at += 999) chunks.push(bytes.subarray(at, at + 999));
  const scanner = new Scanner(chunkSource(chunks), { reporter: { lose() {} } });
  for (const word of words) assert.equal(scanner.number(), Number(word), word);
  assert(scanner.atEnd());
});

Deno.test("float32 is rounded once, from the digits", () => {
  // 1 + 2^-24 is the tie between 1 and the next float32; both texts round to it as float64.
  assert.equal(scan("1.00000005960464477539062501 ").float32(), 1 + 2 ** -23);
  assert.equal(scan("1.0000000596046448 ").float32(), 1 + 2 ** -23);
  assert.equal(scan("1.000000059604644775390625").float32(), 1);
  assert.equal(scan("3.4028235677973366e38").float32(), 3.4028234663852886e38);
});

Deno.test("the spellings of C, Fortran and Windows are read", () => {
  const values = scan(".8e-001 1.0e+000 1.0D+03 +2. 1.5-100 -inf NaN -nan(ind) 1.#INF").numbers("float64", 9);
  assert.deepEqual([...values], [0.08, 1, 1000, 2, 1.5e-100, -Infinity, NaN, NaN, Infinity]);
});

Deno.test("an error gives the line under every line ending, and the cause", () => {
  for (const ending of ["\n", "\r\n", "\r"]) {
    assert.throws(() => scan(["1", "", "2 x3"].join(ending)).numbers("int32", 3), {
      message: 'line 3: expected a number, found "x3"',
    });
  }
  for (const word of ["1e", "-", ".", "1.2.3", "1e+", "0x10", "e5"]) assert.throws(() => scan(word + "  ").number());
  assert.throws(() => scan("1,5 2").number(), /decimal comma/);
  assert.throws(() => scan("1.5 ").integer(), /expected a whole number, found "1.5"/);
  assert.throws(() => scan("256").numbers("uint8", 1), /256 does not fit/);
  assert.throws(() => scan("1 2").numbers("float64", 1e12), /claims 1000000000000 values/);
  assert.throws(() => scan("\n1", { lines: true }).number(), /the line ends/);
});

Deno.test("comments, delimiters and joined lines", () => {
  const scanner = scan("F 1/-2\\\r\n 3 \\\n4# no\nx", {
    comment: "#",
    delimiters: "/",
    lines: true,
    continuation: true,
  });
  assert(scanner.acceptKeyword("f"));
  assert.deepEqual([scanner.integer(), scanner.accept(47), scanner.integer()], [1, true, -2]);
  assert.deepEqual([scanner.integer(), scanner.integer(), scanner.atLineEnd()], [3, 4, true]);
  assert.deepEqual([scanner.atEnd(), scanner.word(), scanner.line], [false, "x", 4]);
});

Deno.test("a byte-order mark, UTF-16 and Latin-1 give the same words", () => {
  const codes = [..."name é 12"].map((c) => c.charCodeAt(0));
  const files = [
    [0xef, 0xbb, 0xbf, ...encodeText("name é 12")],
    [0xff, 0xfe, ...codes.flatMap((c) => [c, 0])],
    [0xfe, 0xff, ...codes.flatMap((c) => [0, c])],
    codes,
  ];
  for (const file of files) {
    const scanner = new Scanner(bytesSource(Uint8Array.from(file)));
    assert.deepEqual([scanner.word(), scanner.word(), scanner.integer()], ["name", "é", 12]);
  }
});

Deno.test("written values read back with the same bits, in the fewest digits", () => {
  const random = seeded(3), words = Uint32Array.from({ length: 60_000 }, () => random() * 2 ** 32);
  const ordinary = Float32Array.from({ length: 30_000 }, () => (random() - 0.5) * 10 ** (random() * 20 - 13));
  const arrays = {
    float32: Float32Array.from([...new Float32Array(words.buffer).filter((v) => v === v), ...ordinary, -0, Infinity]),
    float64: new Float64Array(words.buffer).filter((v) => v === v),
    int32: new Int32Array(words.buffer),
    uint64: new BigUint64Array(words.buffer),
  };
  for (const [type, values] of Object.entries(arrays)) {
    const out = new TextWriter({ lose: assert.fail });
    const scanner = new Scanner(chunkSource([...out.rows(values, 7), out.take()]));
    assert.deepEqual(scanner.numbers(type, values.length), values);
  }
  const out = new TextWriter({ lose: assert.fail });
  for (let i = 0; i < ordinary.length; i++) {
    const text = new TextDecoder().decode(out.value(ordinary, i).take());
    const digits = text.replace(/e.*|\D/g, "").replace(/^0+|0+$/g, "").length;
    if (digits > 1) assert.notEqual(Math.fround(Number(ordinary[i].toPrecision(digits - 1))), ordinary[i], text);
  }
});

Deno.test("a NaN keeps its sign in text, and a lost payload is reported", () => {
  const lost = [], out = new TextWriter({ lose: (message) => lost.push(message) });
  out.values(new Float32Array(Uint32Array.of(0x7fc00000, 0xffc00000).buffer), 0, 2);
  const back = new Scanner(bytesSource(out.take())).numbers("float32", 2);
  assert.deepEqual([[...new Uint32Array(back.buffer)], lost], [[0x7fc00000, 0xffc00000], []]);
  out.value(new Float32Array(Uint32Array.of(0x7fc00001).buffer), 0);
  assert.match(lost[0], /payload/);
});

Deno.test("a number too large for its float is refused, or reported where there is a reporter", () => {
  const over = (text, options) => new Scanner(bytesSource(new TextEncoder().encode(text + " \n")), options);
  for (
    const [text, method] of [["1e60", "float32"], ["-3.403e38", "float32"], ["1e309", "number"], ["2e308", "number"]]
  ) {
    assert.throws(() => over(text)[method](), /line 1: .* is too large for the type float/);
    const losses = [], reporter = { lose: (message) => losses.push(message) };
    assert.deepEqual([Math.abs(over(text, { reporter })[method]()), losses.length], [Infinity, 1]);
  }
  assert.deepEqual([...over("inf 3.4028235e38").numbers("float32", 2)], [Infinity, (2 - 2 ** -23) * 2 ** 127]);
});

Deno.test("a run of indices is read across windows, in any spacing, and its lines are counted", () => {
  const random = seeded(2), gaps = [" ", " ", "\n", "\n", "   ", " \n ", "\t", "\r\n"];
  const values = Uint32Array.from({ length: 200_000 }, () => 2 ** (32 * random()) - 1);
  const text = Array.from(values, (value) => value + gaps[Math.floor(random() * gaps.length)]).join("");
  assert.deepEqual(scan(text.trim()).numbers("uint32", values.length), values);
  for (const bad of ["4294967296", "-1", "1.5", "7x"]) {
    assert.throws(
      () => scan(`${text}${bad} 1 2 3\n`).numbers("uint32", values.length + 4),
      (error) => error.place.line === text.split("\n").length,
    );
  }
});
