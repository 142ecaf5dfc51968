// Between decimal digits and binary floats, correctly rounded in both directions.

/** 10^0 to 10^22: the powers of ten that a float64 holds exactly. */
export const POWERS_OF_TEN: Float64Array = Float64Array.from({ length: 23 }, (_, k) => Number(`1e${k}`));

/** Splits a float64 into halves of 26 bits, whose products are exact (Veltkamp). */
const SPLITTER = 134217729;

/** What rounding took from `product = a * b` (Dekker). */
function productError(a: number, b: number, product: number): number {
  const a1 = SPLITTER * a - (SPLITTER * a - a), a2 = a - a1;
  const b1 = SPLITTER * b - (SPLITTER * b - b), b2 = b - b1;
  return a1 * b1 - product + a1 * b2 + a2 * b1 + a2 * b2;
}

/**
 * The float64 nearest to (head × 10^tailDigits + tail) × 10^exponent, for integers `head` and `tail` below 10^15.
 * NaN if float arithmetic cannot prove the answer; the caller then asks the engine.
 */
export function scaleDecimal(head: number, tail: number, tailDigits: number, exponent: number): number {
  if (exponent < -22 || exponent > 22) return NaN;
  const power = POWERS_OF_TEN[Math.abs(exponent)];
  // Two exact operands and one operation round correctly (Clinger).
  if (tailDigits === 0) return exponent < 0 ? head / power : head * power;

  // Otherwise work with the sum of two floats, which carries about 100 bits.
  const high = head * POWERS_OF_TEN[tailDigits];
  const low = productError(head, POWERS_OF_TEN[tailDigits], high) + tail;
  const rough = exponent < 0 ? high / power : high * power;
  const rest = exponent < 0
    ? (high - rough * power - productError(rough, power, rough * power) + low) / power
    : productError(high, power, rough) + low * power;
  const doubt = rough * 1e-27, value = rough + (rest - doubt);
  return value === rough + (rest + doubt) ? value : NaN;
}

/** Whether a float64 lies just between two float32s, where rounding it again may go the wrong way. */
export function isFloat32Tie(value: number): boolean {
  const near = Math.fround(value), far = 2 * value - near;
  if (near === Infinity || near === -Infinity) return Math.abs(value) === 3.4028235677973366e38;
  return near !== value && Math.fround(far) === far;
}

/** The float32 nearest to a decimal such as "-1.5e-3". */
export function parseFloat32(text: string): number {
  const value = Number(text);
  if (!isFloat32Tie(value)) return Math.fround(value);
  const [, whole, fraction, exponent] = /(\d*)\.?(\d*)(?:e(.*))?$/i.exec(text.replace(/^[+-]/, ""))!;
  // Every tie is a multiple of 2^-150, so both sides are compared as integers at that scale.
  const shift = Number(exponent ?? 0) - fraction.length, ten = BigInt("1" + "0".repeat(Math.abs(shift)));
  let decimal = BigInt(whole + fraction) << 150n, tie = BigInt(Math.abs(value) * Number(1n << 150n));
  if (shift < 0) tie *= ten;
  else decimal *= ten;
  return Math.fround(decimal === tie ? value : value * (decimal > tie ? 1 + 1e-12 : 1 - 1e-12));
}

/** The float64 whose shortest digits are the shortest that read back as the finite float32 `value`. */
export function shortenFloat32(value: number): number {
  const size = Math.abs(value);
  if (size >= 1e-13 && size < 1e6) {
    // Six digits always come back from a float32, so a shorter form is the six-digit one without its zeros.
    let places = 0;
    while (size * POWERS_OF_TEN[places] < 1e5) places++;
    for (const last = places + 3; places <= last; places++) {
      const candidate = Math.round(size * POWERS_OF_TEN[places]) / POWERS_OF_TEN[places];
      if (Math.fround(candidate) === size && !isFloat32Tie(candidate)) return value < 0 ? -candidate : candidate;
    }
  }
  for (let digits = 1; digits <= 9 && value !== 0; digits++) {
    const text = value.toPrecision(digits);
    // Most programs read a float64 and round it again; the digits must be right for them too.
    if (Math.fround(Number(text)) === value && parseFloat32(text) === value) return Number(text);
  }
  return value;
}
