// Decimal text to the nearest double, straight from bytes. Up to 15 digits times a power of ten that is itself a
// double takes one correctly rounded operation (Clinger, "How to read floating point numbers accurately", 1990).
// Longer ones, such as NumPy's 19 digits, are formed in double-double arithmetic and accepted unless they lie too
// near the midpoint of two doubles.

/** What a cell shows about the decimal mark. 1.234 and 1,234 may each be a thousand times what they seem. */
export const Mark = { point: 1, comma: 2, unsurePoint: 4, unsureComma: 8 } as const;

const PLUS = 0x2b;
const COMMA = 0x2c;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const NINE = 0x39;
const D = 0x64;
const E = 0x65;
const LOWER_CASE = 0x20;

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
  /** The last number read: NaN if it needs the general reader. */
  value = Number.NaN;
  /** Its `Mark`, or 0 if it had none. */
  mark = 0;
  private readonly tens = new Float64Array(MAX_EXPONENT + 1);
  private readonly tensLow = new Float64Array(MAX_EXPONENT + 1);

  constructor(private readonly bytes: Uint8Array) {
    for (let e = 0, power = 1n; e <= MAX_EXPONENT; e++, power *= 10n) {
      this.tens[e] = Number(power);
      this.tensLow[e] = Number(power - BigInt(this.tens[e]));
    }
  }

  /** Reads as much of bytes[from..to) as is a number like −1.5, 1,5 or 1.0D-3, and returns where it stopped. */
  read(from: number, to: number, takesComma: boolean): number {
    const { bytes } = this;
    this.value = Number.NaN;
    this.mark = 0;
    if (from >= to) return from;
    const sign = bytes[from] === MINUS ? -1 : 1;
    const first = sign < 0 || bytes[from] === PLUS ? from + 1 : from;
    let at = first;
    let markAt = -1;
    let head = 0;
    let tail = 0;
    let tailDigits = 0;
    for (; at < to; at++) {
      const byte = bytes[at];
      if (byte >= ZERO && byte <= NINE) {
        if (head < 1e14) head = head * 10 + (byte - ZERO);
        else {
          tail = tail * 10 + (byte - ZERO);
          tailDigits++;
        }
      } else if (markAt < 0 && (byte === POINT || (takesComma && byte === COMMA))) markAt = at;
      else break;
    }
    const decimals = markAt < 0 ? 0 : at - markAt - 1;
    const isComma = markAt >= 0 && bytes[markAt] === COMMA;
    if (at - first === (markAt < 0 ? 0 : 1) || tailDigits > 15) return at;
    if (isComma && (decimals === 0 || markAt === first)) return at;

    let exponent = -decimals;
    const hasExponent = at + 1 < to && ((bytes[at] | LOWER_CASE) === E || (bytes[at] | LOWER_CASE) === D);
    if (hasExponent) {
      const isNegative = bytes[++at] === MINUS;
      const start = isNegative || bytes[at] === PLUS ? ++at : at;
      let size = 0;
      for (; at < to && at < start + 4 && bytes[at] >= ZERO && bytes[at] <= NINE; at++)
        size = size * 10 + bytes[at] - ZERO;
      if (at === start) return at;
      exponent += isNegative ? -size : size;
    }
    if (Math.abs(exponent) > MAX_EXPONENT) return at;
    if (markAt >= 0) {
      const unsure =
        decimals === 3 && !hasExponent && markAt > first && markAt <= first + 3 && bytes[first] !== ZERO;
      this.mark = (isComma ? Mark.comma : Mark.point) << (unsure ? 2 : 0);
    }
    if (tailDigits > 0 || Math.abs(exponent) > 22)
      this.value = sign * this.scale(head, tail, tailDigits, exponent);
    else this.value = sign * (exponent < 0 ? head / this.tens[-exponent] : head * this.tens[exponent]);
    return at;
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
