// The 2D Helmholtz kernel as a table. With the wave e^(iz) taken out, H₀ and H₁ vary on the scale of |z| itself,
// so eight polynomials of degree 9 to an octave give them to rounding along the ray through k, however large z is.
import { type Complex, cAbs, cAdd, cDiv, cExp, cMul, cScale, cSqrt } from "@trapezia/core";
import { hankel1 } from "@trapezia/special";

/** Below 2⁻⁶⁰ only the leading terms count, and assembly/elementary.ts continues the table by them. */
const FIRST_OCTAVE = -60;
const PIECES = 8;
const TERMS = 10;
/** From here on the terms of Hankel's expansion fall below 1e-17 before they grow. */
const ASYMPTOTIC = 20;

/** (iπ/2) zⁿ Hₙ⁽¹⁾(z) e^(−iz), for n = 0 or 1. */
export function hankelEnvelope(n: number, z: Complex): Complex {
  let value: Complex;
  if (cAbs(z) < ASYMPTOTIC) {
    value = cMul(cMul({ re: 0, im: Math.PI / 2 }, hankel1(n, z)), cExp({ re: z.im, im: -z.re }));
  } else {
    const step = cDiv({ re: 0, im: 1 / 8 }, z);
    const half = Math.sqrt(Math.PI) / 2;
    let term = cDiv({ re: half, im: n === 0 ? half : -half }, cSqrt(z));
    value = term;
    for (let j = 1; cAbs(term) > 1e-17 * cAbs(value); j++) {
      term = cScale(cMul(term, step), (4 * n - (2 * j - 1) ** 2) / j);
      value = cAdd(value, term);
    }
  }
  return n === 0 ? value : cMul(value, z);
}

/** A function that turns values at the Chebyshev nodes into the coefficients of powers, in place. */
function planFit(): { nodes: number[]; fit(values: Float64Array, start: number, stride: number): void } {
  const angles = Array.from({ length: TERMS }, (_, i) => (Math.PI * (i + 0.5)) / TERMS);
  const cosines = angles.map((_, j) =>
    angles.map((angle) => ((j === 0 ? 1 : 2) / TERMS) * Math.cos(j * angle)),
  );
  const powers = [[1], [0, 1]];
  for (let j = 2; j < TERMS; j++)
    powers.push([0, ...powers[j - 1]].map((c, i) => 2 * c - (powers[j - 2][i] ?? 0)));
  const series = new Float64Array(TERMS);
  return {
    nodes: angles.map(Math.cos),
    fit(values, start, stride) {
      // The values differ little, so their differences from one of them are transformed with less rounding.
      const level = values[start + stride * (TERMS / 2)];
      series.fill(0);
      for (let i = 0; i < TERMS; i++) {
        const value = values[start + stride * i] - level;
        for (let j = 0; j < TERMS; j++) series[j] += cosines[j][i] * value;
      }
      for (let i = 0; i < TERMS; i++) {
        let sum = 0;
        for (let j = TERMS - 1; j >= i; j--) sum += powers[j][i] * series[j];
        values[start + stride * i] = i === 0 ? level + sum : sum;
      }
    },
  };
}

/** The table depends on the argument of k alone, so the last one often serves again. */
let last: { re: number; im: number; table: Float64Array } | undefined;

/** The coefficients (H₀ re, H₀ im, H₁ re, H₁ im) of each power of each piece, for |z| up to |k|·`reach`. */
export function hankelTable(k: Complex, reach: number): Float64Array {
  const size = cAbs(k);
  const re = k.re / size;
  const im = k.im / size;
  const octaves = Math.ceil(Math.log2(Math.max(1, size * reach))) + 1 - FIRST_OCTAVE;
  const table = new Float64Array(4 * TERMS * PIECES * octaves);
  const known = last?.re === re && last.im === im ? last.table.subarray(0, table.length) : undefined;
  if (known?.length === table.length) return known;
  if (known) table.set(known);
  const { nodes, fit } = planFit();
  for (let piece = (known?.length ?? 0) / (4 * TERMS); piece < PIECES * octaves; piece++) {
    const octave = 2 ** (FIRST_OCTAVE + Math.floor(piece / PIECES));
    const start = 4 * TERMS * piece;
    for (let i = 0; i < 2 * TERMS; i++) {
      const x = octave * (1 + ((piece % PIECES) + (1 + nodes[i >> 1]) / 2) / PIECES);
      const value = hankelEnvelope(i & 1, { re: re * x, im: im * x });
      table[start + 2 * i] = value.re;
      table[start + 2 * i + 1] = value.im;
    }
    for (let column = 0; column < 4; column++) fit(table, start + column, 4);
  }
  last = { re, im, table };
  return table;
}
