// The matrices that exchange y and z in the spherical harmonics of each degree. Derivatives carry one degree to the
// next: Jₙ = (Dx J Dxᵀ + Dy J Dzᵀ + Dz J Dyᵀ)/(n(2n − 1)), with J = Jₙ₋₁. Each step is an average, so errors do not grow.
import { lowerings } from "./harmonics.js";

/** The blocks made so far, degree after degree, and the whole matrix of the last degree. */
let known: { blocks: number[]; ends: number[]; matrix: Float64Array } | undefined;

function nextMatrix(previous: Float64Array, n: number): Float64Array {
  const size = 2 * n + 2;
  const matrix = new Float64Array(size * size);
  const [x, y, z] = [0, 1, 2].map((axis) => lowerings(3, n, axis));
  for (const [rows, columns] of [
    [x, x],
    [y, z],
    [z, y],
  ]) {
    for (const row of rows) {
      const weight = row.weight / (n * (2 * n - 1));
      for (const column of columns) {
        matrix[row.high * size + column.high] +=
          weight * column.weight * previous[row.low * 2 * n + column.low];
      }
    }
  }
  return matrix;
}

/** The four square blocks that are not zero, by rows, in the order in which assembly/rotate.ts applies them. */
function swapBlocks(matrix: Float64Array, n: number, blocks: number[]): void {
  for (const [sine, first] of [
    [0, 0],
    [1, 2],
    [0, 1],
    [1, 1],
  ]) {
    // A harmonic is odd in y if it is a sine, odd in z if n − m is odd, and odd in x if m − sine is odd.
    const outSine = (n - first) & 1;
    const parity = (first + sine + outSine) & 1;
    for (let row = outSine && !parity ? 2 : parity; row <= n; row += 2) {
      for (let m = first; m <= n; m += 2)
        blocks.push(matrix[(2 * row + outSine) * (2 * n + 2) + 2 * m + sine]);
    }
  }
}

export function swapTable(maxOrder: number): number[] {
  known ??= { blocks: [1], ends: [1], matrix: Float64Array.of(1, 0, 0, 0) };
  for (let n = known.ends.length; n <= maxOrder; n++) {
    known.matrix = nextMatrix(known.matrix, n);
    swapBlocks(known.matrix, n, known.blocks);
    known.ends.push(known.blocks.length);
  }
  return known.blocks.slice(0, known.ends[maxOrder]);
}
