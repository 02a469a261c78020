// Ying's stencils (Multiscale Model. Simul. 13, 2015). On each 3 × 3 patch, A is the unit vector that most nearly
// annihilates the field of every source outside the patch. A·(I + K·V) is then almost local: A + C·V, with C = A·K on
// the patch. At an edge or corner of the box the patch is cut, and only sources in the box count, which makes the
// stencil an absorbing boundary condition.
import {
  type Complex,
  type ComplexArray,
  cAbs,
  cAdd,
  cExp,
  cMul,
  complexArray,
  cScale,
} from "@trapezia/core";
import { factorDenseComplex } from "@trapezia/linalg";
import { correctedWeights } from "../green/weights.js";

/** Sources within this many steps are taken one by one; those beyond are plane waves on the patch. */
const REACH = 5;
const DIRECTIONS = 32;

type Offset = readonly [number, number];

/** The eigenvector of the least eigenvalue of Σ f·fᴴ over the fields f, by inverse iteration. */
function leastSeen(fields: Complex[][]): ComplexArray {
  const n = fields[0].length;
  const gram = complexArray(n * n);
  for (const field of fields) {
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) {
        gram.re[i * n + j] += field[i].re * field[j].re + field[i].im * field[j].im;
        gram.im[i * n + j] += field[i].im * field[j].re - field[i].re * field[j].im;
      }
    }
  }
  const shift = 1e-13 * Math.max(...gram.re);
  for (let i = 0; i < n; i++) gram.re[i * (n + 1)] += shift;
  const { solve } = factorDenseComplex(gram);
  let x: ComplexArray = {
    re: new Float64Array(n).map((_, i) => 1 + (i % 2) + i / n),
    im: new Float64Array(n),
  };
  for (let sweep = 0; sweep < 12; sweep++) {
    const { re, im } = solve(x);
    const norm = Math.hypot(...re, ...im);
    x = { re: re.map((value) => value / norm), im: im.map((value) => value / norm) };
  }
  return x;
}

/** The table that assembly/front.ts describes, for the wavenumber `kh` on a box about `extent` steps across. */
export function sparsifyingStencils(kh: Complex, extent: number): Float64Array {
  const side = REACH + 2;
  const grid = { origin: [0, 0], step: 1, shape: [side, side] };
  const weights = correctedWeights({ grid, k: kh, order: 4 }, 4, { re: 1, im: 0 });
  const green = ([i, j]: Offset, [p, q]: Offset): Complex => {
    const at = Math.abs(i - p) * side + Math.abs(j - q);
    return { re: weights.re[at], im: weights.im[at] };
  };
  const square = (reach: number): Offset[] =>
    Array.from({ length: (2 * reach + 1) ** 2 }, (_, n) => [
      Math.floor(n / (2 * reach + 1)) - reach,
      (n % (2 * reach + 1)) - reach,
    ]);
  // |G|² is about 1/(8π|kh|r) from a wavelength on, so each further ring of sources adds the same weight, until it is absorbed.
  let rings = 0;
  for (let r = REACH; r < extent; r++) rings += Math.exp(-2 * kh.im * r) * Math.min(1, cAbs(kh) * r);
  const amplitude = Math.sqrt(rings / (4 * cAbs(kh) * DIRECTIONS));

  const table = new Float64Array(81 * 4);
  square(1).forEach(([rowEdge, columnEdge], kind) => {
    const inBox = ([i, j]: Offset): boolean => i * rowEdge <= 0 && j * columnEdge <= 0;
    const patch = square(1).filter(inBox);
    const near = square(REACH)
      .filter((source) => inBox(source) && Math.max(...source.map(Math.abs)) > 1)
      .map((source) => patch.map((node) => green(node, source)));
    const far = Array.from(
      { length: DIRECTIONS },
      (_, n): Offset => [
        Math.cos((2 * Math.PI * (n + 0.5)) / DIRECTIONS),
        Math.sin((2 * Math.PI * (n + 0.5)) / DIRECTIONS),
      ],
    )
      .filter(inBox)
      .map(([c, s]) =>
        patch.map(([i, j]) => cScale(cExp(cScale({ re: kh.im, im: -kh.re }, c * i + s * j)), amplitude)),
      );
    const vector = leastSeen([...near, ...far]);
    const a = patch.map((_, n): Complex => ({ re: vector.re[n], im: -vector.im[n] }));
    patch.forEach((node, n) => {
      const c = cMul(cMul(kh, kh), patch.map((other, m) => cMul(a[m], green(other, node))).reduce(cAdd));
      table.set([a[n].re, a[n].im, c.re, c.im], 4 * (9 * kind + 3 * node[0] + node[1] + 4));
    });
  });
  return table;
}
