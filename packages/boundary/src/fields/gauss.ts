export interface GaussRule {
  /** Ascending, on [−1, 1]. */
  nodes: Float64Array;
  weights: Float64Array;
  /** Row-major: the values at the nodes of the lower and of the upper half, from those at the nodes. */
  halves: [Float64Array, Float64Array];
  /** Row-major: the integrals from −1 to each node, from the values at the nodes. */
  running: Float64Array;
}

/** The Legendre polynomial of degree n and its derivative. */
function legendre(n: number, x: number): [number, number] {
  let [below, value] = [1, x];
  for (let k = 2; k <= n; k++) [below, value] = [value, ((2 * k - 1) * x * value - (k - 1) * below) / k];
  return [value, (n * (below - x * value)) / (1 - x * x)];
}

const rules = new Map<number, GaussRule>();

/** The Gauss–Legendre rule of n nodes, with the matrices that panels need. */
export function gaussRule(n: number): GaussRule {
  const known = rules.get(n);
  if (known) return known;
  const nodes = Float64Array.from({ length: n }, (_, i) => {
    let x = -Math.cos((Math.PI * (i + 0.75)) / (n + 0.5));
    for (let step = 0; step < 6; step++) x -= legendre(n, x).reduce((value, slope) => value / slope);
    return x;
  });
  const weights = nodes.map((x) => 2 / ((1 - x * x) * legendre(n, x)[1] ** 2));
  const basis = (j: number, x: number): number =>
    nodes.reduce((value, node, k) => (k === j ? value : (value * (x - node)) / (nodes[j] - node)), 1);
  const matrix = (entry: (node: number, j: number) => number): Float64Array =>
    Float64Array.from({ length: n * n }, (_, at) => entry(nodes[Math.floor(at / n)], at % n));
  const rule: GaussRule = {
    nodes,
    weights,
    halves: [matrix((x, j) => basis(j, (x - 1) / 2)), matrix((x, j) => basis(j, (x + 1) / 2))],
    running: matrix((x, j) => {
      const half = (x + 1) / 2;
      return half * weights.reduce((sum, weight, k) => sum + weight * basis(j, half * (nodes[k] + 1) - 1), 0);
    }),
  };
  rules.set(n, rule);
  return rule;
}
