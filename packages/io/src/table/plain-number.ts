// Decimal text to the nearest double, straight from bytes. Up to 15 digits times a power of ten that is itself a
// double takes one correctly rounded operation (Clinger, "How to read floating point numbers accurately", 1990).
// Longer ones, such as NumPy's 19 digits, are formed in double-double arithmetic and accepted unless they lie too
// near the midpoint of two doubles.

/** What a cell shows about the decimal mark. 1.234 and 1,234 may each be a thousand times what they seem. */
export const Mark = { point: 1, comma: 2, unsurePoint: 4, unsureComma: 8 } as const;

/** Beyond this the halves of a double-double would underflow or overflow. */
const MAX_EXPONENT = 250;
const SPLIT = 2 ** 27 + 1;
/** The double-double result is good to about 2⁻¹⁰²; this leaves a wide margin. */
const DOUBT = 2 ** -90;

/** The rounding error of the product a·b (Dekker). */
function productError(a: number, b: number): number {
  const aHigh = SPLIT * a - (SPLIT * a - a);
  const bHigh = SPLIT * b - (SPLIT * b - b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

export class PlainNumberReader {
  /** The `Mark` of the last number read, or 0 if it had none. */
  mark = 0;
  private readonly tens = new Float64Array(MAX_EXPONENT + 1);
  private readonly tensLow = new Float64Array(MAX_EXPONENT + 1);

  constructor() {
    for (let e = 0, power = 1n; e <= MAX_EXPONENT; e++, power *= 10n) {
      this.tens[e] = Number(power);
      this.tensLow[e] = Number(power - BigInt(this.tens[e]));
    }
  }

  /** The value of a cell like −1.5, 1,5 or 1.0D-3. NaN means that it needs the general reader. */
  read(bytes: Uint8Array, from: number, to: number): number {
    this.mark = 0;
    if (from === to) return Number.NaN;
    const sign = bytes[from] === 0x2d ? -1 : 1;
    const first = sign < 0 || bytes[from] === 0x2b ? from + 1 : from;
    let at = first;
    let markAt = -1;
    let head = 0;
    let tail = 0;
    let tailDigits = 0;
    for (; at < to; at++) {
      const digit = bytes[at] - 0x30;
      if (digit >= 0 && digit <= 9) {
        if (head < 1e14) head = head * 10 + digit;
        else {
          tail = tail * 10 + digit;
          tailDigits++;
        }
      } else if ((digit === -2 || digit === -4) && markAt < 0) markAt = at;
      else break;
    }
    const decimals = markAt < 0 ? 0 : at - markAt - 1;
    const isComma = markAt >= 0 && bytes[markAt] === 0x2c;
    if (at - first === (markAt < 0 ? 0 : 1) || tailDigits > 15) return Number.NaN;
    if (isComma && (decimals === 0 || markAt === first)) return Number.NaN;
    const exponent = (at < to ? readExponent(bytes, at, to) : 0) - decimals;
    if (!(Math.abs(exponent) <= MAX_EXPONENT)) return Number.NaN;
    if (markAt >= 0) {
      const unsure =
        decimals === 3 && at === to && markAt > first && markAt <= first + 3 && bytes[first] !== 0x30;
      this.mark = (isComma ? Mark.comma : Mark.point) << (unsure ? 2 : 0);
    }
    if (tailDigits > 0 || Math.abs(exponent) > 22) return sign * this.scale(head, tail, tailDigits, exponent);
    return sign * (exponent < 0 ? head / this.tens[-exponent] : head * this.tens[exponent]);
  }

  /** (head·10^tailDigits + tail)·10^exponent, correctly rounded, or NaN. */
  private scale(head: number, tail: number, tailDigits: number, exponent: number): number {
    const shifted = head * this.tens[tailDigits];
    const high = shifted + tail;
    const low = tail - (high - shifted) + productError(head, this.tens[tailDigits]);
    const ten = this.tens[Math.abs(exponent)];
    const tenLow = this.tensLow[Math.abs(exponent)];
    const value = exponent < 0 ? high / ten : high * ten;
    const rest =
      exponent < 0
        ? (high - value * ten - productError(value, ten) + low - value * tenLow) / ten
        : productError(high, ten) + high * tenLow + low * ten;
    const above = value + (rest + value * DOUBT);
    return above === value + (rest - value * DOUBT) ? above : Number.NaN;
  }
}

/** The exponent in E+05 or D-3, or NaN. */
function readExponent(bytes: Uint8Array, from: number, to: number): number {
  const letter = bytes[from] | 0x20;
  if ((letter !== 0x65 && letter !== 0x64) || from + 1 === to) return Number.NaN;
  const sign = bytes[from + 1] === 0x2d ? -1 : 1;
  let at = sign < 0 || bytes[from + 1] === 0x2b ? from + 2 : from + 1;
  if (at === to) return Number.NaN;
  let exponent = 0;
  for (; at < to; at++) {
    const digit = bytes[at] - 0x30;
    if (digit < 0 || digit > 9) return Number.NaN;
    exponent = exponent * 10 + digit;
  }
  return sign * exponent;
}
