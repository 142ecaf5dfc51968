// A column of an array, and the scale that turns its values into whole keys. ../scales.ts lays these out.

/** In the order of `NUMBER_TYPES`. */
export const enum Type {
  int8,
  uint8,
  int16,
  uint16,
  int32,
  uint32,
  int64,
  uint64,
  float32,
  float64,
}

/** A key is the value's own word, the word of the nearest float32, or a rank in a codebook. */
export const enum Scale {
  words,
  singles,
  codebook,
}

/** The bits of a float as an integer that is in the order of the values, and back. */
export function ordered32(bits: i32): i32 {
  return bits ^ bits >> 31 >>> 1;
}

export function ordered64(bits: i64): i64 {
  return bits ^ bits >> 63 >>> 1;
}

/** A range of a codebook with one step, as in ../codebook.ts. The next stage follows it in memory. */
@unmanaged
class Stage {
  start: f64;
  first: f64;
  offset: f64;
  times: f64;
  over: f64;
  scale: f64;
  printed: f64;
}

@unmanaged
class Codebook {
  phase: f64;
  origin: f64;
  last: f64;
  isSingle: f64;
}

@unmanaged
export class Column {
  data: usize;
  /** The bytes from one row to the next. */
  stride: u32;
  type: Type;
  scale: Scale;
  codebook: Codebook;
  /** The stage last used. The next number is usually in it too. */
  stage: Stage;

  static at(columns: usize, index: u32): Column {
    return changetype<Column>(columns + index * offsetof<Column>());
  }

  /** The bytes of a value. */
  get width(): u32 {
    return this.type == Type.float32 ? 4 : this.type == Type.float64 ? 8 : 1 << (this.type >> 1);
  }

  /** An integer's value, or a float's ordered bits. */
  @inline
  word(row: u32): i64 {
    const at = this.data + row * this.stride, type = this.type;
    if (type == Type.float32) return ordered32(load<i32>(at));
    const bits = load<i64>(at);
    if (type == Type.float64) return ordered64(bits);
    const spare = 64 - (8 << (type >> 1));
    return type & 1 ? bits << spare >>> spare : bits << spare >> spare;
  }

  @inline
  setWord(row: u32, word: i64): void {
    const at = this.data + row * this.stride, type = this.type;
    if (type == Type.float32) store<i32>(at, ordered32(i32(word)));
    else if (type >= Type.int64) store<i64>(at, type == Type.float64 ? ordered64(word) : word);
    else if (type >= Type.int32) store<i32>(at, i32(word));
    else if (type >= Type.int16) store<i16>(at, i32(word));
    else store<i8>(at, i32(word));
  }

  @inline
  numberOfWord(word: i64): f64 {
    if (this.type == Type.float32) return reinterpret<f32>(ordered32(i32(word)));
    return this.type == Type.float64 ? reinterpret<f64>(ordered64(word)) : f64(word);
  }

  /** The word of the nearest value. */
  @inline
  wordOf(number: f64): i64 {
    if (this.type == Type.float32) return ordered32(reinterpret<i32>(f32(number)));
    return this.type == Type.float64 ? ordered64(reinterpret<i64>(number)) : i64(nearest(number));
  }

  /** The nearest key. Engines differ in the bits of a NaN that they compute, so the number must not be one. */
  @inline
  keyOf(number: f64): i64 {
    if (this.scale == Scale.words) return this.wordOf(number);
    return this.scale == Scale.singles ? ordered32(reinterpret<i32>(f32(number))) : this.rankOf(number);
  }

  @inline
  numberOf(key: i64): f64 {
    if (this.scale == Scale.words) return this.numberOfWord(key);
    return this.scale == Scale.singles ? reinterpret<f32>(ordered32(i32(key))) : this.numberOfRank(key);
  }

  /** The distance from a key's number to the next. The key must be the one that `keyOf` gave last. */
  @inline
  stepAt(key: i64): f64 {
    if (this.scale == Scale.codebook) return this.stage.times / this.stage.over;
    if (this.type < Type.float32) return 1;
    const size = key ^ key >> 63, isDouble = this.scale == Scale.words && this.type == Type.float64;
    return reinterpret<f64>(isDouble ? max((size >> 52) - 52, 1) << 52 : (size >> 23) + 1023 - 150 << 52);
  }

  /** Whether the keys lie ever closer toward 0, as floats do. */
  get isGraded(): bool {
    if (this.scale != Scale.codebook) return this.type >= Type.float32;
    return changetype<Stage>(changetype<usize>(this.codebook) + offsetof<Codebook>() + offsetof<Stage>()).first <
      Infinity;
  }

  /** The key that stands for a row's value. It is exact only on the scale of words. */
  @inline
  key(row: u32): i64 {
    const word = this.word(row);
    if (this.scale == Scale.words) return word;
    const number = this.numberOfWord(word);
    return isFinite(number) ? this.keyOf(number) : 0;
  }

  @inline
  rankOf(number: f64): i64 {
    const codebook = this.codebook, size = min(abs(number - codebook.origin), f64.MAX_VALUE);
    let at = changetype<usize>(this.stage);
    while (size < changetype<Stage>(at).start) at -= offsetof<Stage>();
    while (size >= changetype<Stage>(at + offsetof<Stage>()).start) at += offsetof<Stage>();
    const stage = this.stage = changetype<Stage>(at), rank = stage.offset + floor(size * stage.scale + 0.5);
    return i64(copysign(rank < codebook.last ? rank : codebook.last, number - codebook.origin));
  }

  @inline
  numberOfRank(rank: i64): f64 {
    const codebook = this.codebook, signed = f64(rank), size = abs(signed);
    let at = changetype<usize>(this.stage);
    while (size < changetype<Stage>(at).first) at -= offsetof<Stage>();
    while (size >= changetype<Stage>(at + offsetof<Stage>()).first) at += offsetof<Stage>();
    const stage = this.stage = changetype<Stage>(at);
    let number = (codebook.phase + copysign((size - stage.offset) * stage.times, signed)) / stage.over;
    if (codebook.isSingle != 0) number = f32(number);
    return stage.printed > 0 ? nearest(number * stage.printed) / stage.printed : number;
  }
}
