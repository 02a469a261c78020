import { type ArrayOptions, checkReal, inputAndOutput } from "../arguments.js";
import { productError } from "../double-double.js";

const PIECES_PER_UNIT = 8;
const TERMS = 12;
/** From here on the smallest term of the asymptotic series, about e^(−x²), is far below rounding. */
const TABLE_END = 8;
/** erfc underflows here. */
const UNDERFLOW = 27.3;

function asymptotic(x: number): number {
  const ratio = -0.5 / (x * x);
  let sum = 1;
  for (let k = 1, term = 1; Math.abs(term) > 1e-17; k += 2) {
    term *= k * ratio;
    sum += term;
  }
  return sum / (x * Math.sqrt(Math.PI));
}

/** Taylor pieces of y = e^(x²) erfc x, by stepping y′ = 2xy − 2/√π towards 0: the direction in which errors die. */
function makePieces(): Float64Array {
  const pieces = new Float64Array(TERMS * (PIECES_PER_UNIT * TABLE_END + 1));
  let value = asymptotic(TABLE_END);
  for (let piece = PIECES_PER_UNIT * TABLE_END; piece >= 0; piece--) {
    const x = piece / PIECES_PER_UNIT;
    const c = [piece === 0 ? 1 : value];
    c.push(2 * x * c[0] - 2 / Math.sqrt(Math.PI));
    for (let k = 1; k < 2 * TERMS; k++) c.push((2 * (x * c[k] + c[k - 1])) / (k + 1));
    pieces.set(c.slice(0, TERMS), TERMS * piece);
    value = c.reduceRight((sum, coefficient) => coefficient - sum / PIECES_PER_UNIT);
  }
  return pieces;
}

let table: Float64Array | undefined;

/** e^(x²) erfc x for x ≥ 0. */
export function scaledErfc(x: number): number {
  if (!(x < TABLE_END)) return asymptotic(x);
  table ??= makePieces();
  const c = table;
  const piece = (x * PIECES_PER_UNIT + 0.5) | 0;
  const d = x - piece / PIECES_PER_UNIT;
  const at = TERMS * piece;
  // Even and odd terms apart: two short chains run side by side.
  const s = d * d;
  const even = c[at + 2] + s * (c[at + 4] + s * (c[at + 6] + s * (c[at + 8] + s * c[at + 10])));
  const odd = c[at + 3] + s * (c[at + 5] + s * (c[at + 7] + s * (c[at + 9] + s * c[at + 11])));
  return c[at] + d * (c[at + 1] + d * even + s * odd);
}

function complement(x: number): number {
  const size = Math.abs(x);
  // The rounding of x² would otherwise cost x² units in the last place.
  const tail = size > UNDERFLOW ? 0 : scaledErfc(size) * (1 - productError(x, x)) * Math.exp(-x * x);
  return x < 0 ? 2 - tail : tail;
}

/** The complementary error function, (2/√π) ∫ e^(−t²) dt from x to ∞. */
export function erfc(x: number): number {
  return complement(checkReal("erfc", "x", x));
}

/** erfc(x[i]) for each i. */
export function erfcArray(x: ArrayLike<number>, options: ArrayOptions = {}): Float64Array {
  const [input, out] = inputAndOutput("erfcArray", x, options);
  for (let i = 0; i < input.length; i++) out[i] = complement(input[i]);
  return out;
}
