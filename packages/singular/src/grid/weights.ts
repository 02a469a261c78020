// From moments to weights with no linear solve. Stirling's interpolation formula writes a polynomial as
//
//   φ(x) = Σ bᵢ(x) Dᵢφ(0),   b₂ᵢ₊₁ = x(x² − 1)…(x² − i²)/(2i + 1)!,   b₂ᵢ₊₂ = x·b₂ᵢ₊₁/(2i + 2),
//
// where Dᵢ is the central difference of order i (averaged when i is odd). In several dimensions it holds axis by axis,
// so the correction Σ M[bᵢ bⱼ …] Dᵢ Dⱼ … φ(0) over i + j + … ≤ degree is exact for polynomials of that total degree.

type Matrix = number[][];

function multiplyPolynomials(a: readonly number[], b: readonly number[]): number[] {
  const product = new Array<number>(a.length + b.length - 1).fill(0);
  for (const [i, p] of a.entries()) for (const [j, q] of b.entries()) product[i + j] += p * q;
  return product;
}

/** Row i: bᵢ in powers of y = x − shift. */
function stirlingBasis(degree: number, shift: number): Matrix {
  const rows = [[1]];
  for (let i = 1; i <= degree; i++) {
    const k = (i - 1) / 2;
    const oddStep = i % 2 === 1 && i > 1;
    const product = oddStep
      ? multiplyPolynomials(rows[i - 2], [(shift - k) * (shift + k), 2 * shift, 1])
      : multiplyPolynomials(rows[i - 1], [shift, 1]);
    rows.push(product.map((c) => c / (oddStep ? i * (i - 1) : i)));
  }
  return rows;
}

/** Row n, column i: the weight of node n − radius in Dᵢ. */
function centralDifferences(degree: number, radius: number): Matrix {
  const columns = [[1]];
  for (let i = 1; i <= degree; i++) {
    const odd = i % 2 === 1;
    columns.push(multiplyPolynomials(columns[odd ? i - 1 : i - 2], odd ? [-0.5, 0, 0.5] : [1, -2, 1]));
  }
  return Array.from({ length: 2 * radius + 1 }, (_, n) =>
    columns.map((column) => column[n - radius + (column.length - 1) / 2] ?? 0),
  );
}

/** Applies one matrix to each axis of a cube. Each pass contracts the first axis and makes the new one last. */
function transform(cube: Float64Array, side: number, matrices: readonly Matrix[]): Float64Array {
  return matrices.reduce((values, rows) => {
    const others = values.length / side;
    const result = new Float64Array(others * rows.length);
    for (const [n, row] of rows.entries()) {
      for (let i = row.length - 1; i >= 0; i--) {
        const entry = row[i];
        if (entry === 0) continue;
        for (let o = 0; o < others; o++) result[o * rows.length + n] += entry * values[i * others + o];
      }
    }
    return result;
  }, cube);
}

/** The weights on the cube of nodes within ⌈degree/2⌉ of node 0, row-major, that match one part of `errorMoments`. */
export function weightsFromMoments(
  moments: Float64Array,
  shift: readonly number[],
  degree: number,
): Float64Array {
  const side = degree + 1;
  const coefficients = transform(
    moments,
    side,
    shift.map((a) => stirlingBasis(degree, a)),
  );
  for (let at = 0; at < coefficients.length; at++) {
    const total = (at % side) + (Math.floor(at / side) % side) + Math.floor(at / (side * side));
    if (total > degree) coefficients[at] = 0;
  }
  const differences = centralDifferences(degree, Math.ceil(degree / 2));
  return transform(
    coefficients,
    side,
    shift.map(() => differences),
  );
}
