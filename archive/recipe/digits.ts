// The decimal digits of a float, rounded exactly and with ties to even, as C's printf rounds them.

const MAX_POWER = 308;
const POWERS = Float64Array.from({ length: 2 * MAX_POWER + 1 }, (_, i) => Number(`1e${i - MAX_POWER}`));
const ZERO = 48;
const BITS = new DataView(new ArrayBuffer(8));

/** The digits of a finite number that is not negative. One object is filled again and again, to spare allocations. */
export class Digits {
  /** As characters. The first is not a zero, and the number 0 has none. */
  readonly text = new Uint8Array(400);
  count = 0;
  /** The power of ten of the first digit. */
  exponent = 0;

  /** Rounds to `places` digits after the point. */
  fixed(value: number, places: number): void {
    const whole = roundQuickly(value, places);
    if (whole >= 0) this.#setWhole(whole, places);
    else this.#setText(roundExactly(value, places), places);
  }

  /** Rounds to `count` significant digits. */
  significant(value: number, count: number): void {
    if (value === 0) return this.#setWhole(0, 0);
    const places = count - 1 - exponentOf(value), whole = roundQuickly(value, places);
    if (whole >= 0) this.#setWhole(whole, places);
    else if (mayTie(value, places)) this.#setText(roundExactly(value, places), places);
    else this.#setExponential(value.toExponential(count - 1));
    this.count = Math.min(this.count, count);
  }

  /** The fewest digits that read back as the same float64. */
  shortest(value: number): void {
    if (value === 0) return this.#setWhole(0, 0);
    // Fifteen digits always come back from a float64, so a shorter form is that one without its zeros.
    const places = 14 - exponentOf(value), whole = Math.abs(places) <= 22 ? roundQuickly(value, places) : -1;
    if (whole >= 0 && scaleBack(whole, places) === value) this.#setWhole(whole, places);
    else this.#setExponential(value.toExponential());
  }

  /** The first of 6, 7, 8 and 9 digits that read back as the same float32. */
  shortest32(value: number): void {
    for (let count = 6; count <= 9; count++) {
      this.significant(value, count);
      let whole = 0;
      for (let i = 0; i < this.count; i++) whole = 10 * whole + this.text[i] - ZERO;
      if (Math.fround(scaleBack(whole, this.count - 1 - this.exponent)) === value) return;
    }
  }

  dropZeros(): void {
    while (this.count > 0 && this.text[this.count - 1] === ZERO) this.count--;
  }

  #setWhole(whole: number, places: number): void {
    let count = 0;
    while (whole >= POWERS[MAX_POWER + count]) count++;
    const high = count > 9 ? Math.floor(whole / 1e9) : 0, { text } = this;
    for (let at = count - 1, rest = whole - high * 1e9 | 0; at >= 0; at--) {
      if (at === count - 10) rest = high | 0;
      const tenth = rest / 10 | 0;
      text[at] = ZERO + rest - 10 * tenth;
      rest = tenth;
    }
    this.count = count;
    this.exponent = count > 0 ? count - 1 - places : 0;
  }

  #setText(whole: string, places: number): void {
    if (whole === "0") return this.#setWhole(0, 0);
    for (let i = 0; i < whole.length; i++) this.text[i] = whole.charCodeAt(i);
    this.count = whole.length;
    this.exponent = whole.length - 1 - places;
  }

  #setExponential(printed: string): void {
    const end = printed.indexOf("e");
    this.count = 0;
    for (let i = 0; i < end; i++) if (i !== 1) this.text[this.count++] = printed.charCodeAt(i);
    this.exponent = Number(printed.slice(end + 1));
  }
}

/** The exponent of the greatest power of ten that is not above the value. */
function exponentOf(value: number): number {
  BITS.setFloat64(0, value);
  const guess = ((BITS.getUint16(0) >> 4) - 1023) * 78913 >> 18;
  const exponent = value >= POWERS[MAX_POWER + guess + 1] ? guess + 1 : guess;
  // Only the powers from 1 to 10^22 are exact, and the others may have been rounded down.
  const isInDoubt = value < 1e-307 || (value === POWERS[MAX_POWER + exponent] && (exponent < 0 || exponent > 22));
  return isInDoubt ? Number(value.toExponential(40).split("e")[1]) : exponent;
}

/** value × 10^places as a whole number, or -1 if float arithmetic cannot prove which is nearest. */
function roundQuickly(value: number, places: number): number {
  const scaled = value * POWERS[MAX_POWER + places], whole = Math.round(scaled);
  return scaled < 1e15 && Math.abs(scaled - whole) < 0.5 - scaled * 3e-16 ? whole : -1;
}

/** The engine's own rounding is exact too, but takes a tie away from zero. */
function mayTie(value: number, places: number): boolean {
  // A tie has `places + 1` digits after the point, and so as many bits.
  for (let bits = 0; bits <= places && value % 1 !== 0; bits++) value *= 2;
  return value % 1 === 0;
}

function roundExactly(value: number, places: number): string {
  let bits = 0n;
  for (; value % 1 !== 0; value *= 2) bits++;
  const power = BigInt("1" + "0".repeat(Math.abs(places)));
  const top = BigInt(value) * (places > 0 ? power : 1n), bottom = (places < 0 ? power : 1n) << bits;
  const whole = top / bottom, twiceRest = 2n * (top - whole * bottom);
  return String(twiceRest > bottom || (twiceRest === bottom && whole % 2n === 1n) ? whole + 1n : whole);
}

/** The float64 nearest to whole / 10^places. */
function scaleBack(whole: number, places: number): number {
  if (Math.abs(places) > 22) return Number(`${whole}e${-places}`);
  return places < 0 ? whole * POWERS[MAX_POWER - places] : whole / POWERS[MAX_POWER + places];
}
