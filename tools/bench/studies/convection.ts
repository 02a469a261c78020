// The steady Burgers problem of Llorente and Pascau, section 6.4: the cases of their Table 12, and order 8.
import { solveConvection } from "@trapezia/equations";
import type { Suite } from "../harness.js";

function burgers(sigma: number, cells: number, order: { integral: number; derivative: number }) {
  const exact = (x: number, y: number) => Math.tanh(sigma * (y - 0.5)) + 2 + Math.sin(x - 0.5);
  const side = cells + 1;
  const start = performance.now();
  const { values, iterations } = solveConvection({
    grid: { origin: [0, 0], step: 1 / cells, shape: [side, side] },
    velocity: (_x, _y, u) => [u / 2, u / 2],
    source: (x, y) => (sigma / Math.cosh(sigma * (y - 0.5)) ** 2 + Math.cos(x - 0.5)) * exact(x, y),
    inflow: exact,
    order,
    tolerance: 1e-11,
  });
  const seconds = (performance.now() - start) / 1000;
  const squares = values.reduce(
    (sum, u, n) => sum + (u - exact(Math.floor(n / side) / cells, (n % side) / cells)) ** 2,
    0,
  );
  return { error: Math.sqrt(squares) / side, iterations, seconds };
}

const suite: Suite = (report) => {
  for (const sigma of [5, 50]) {
    for (const [integral, derivative] of [
      [4, 4],
      [4, 6],
      [6, 4],
      [6, 6],
      [8, 8],
    ]) {
      // The smooth case meets the tolerance early at order 8.
      const cells = sigma === 50 ? 500 : derivative === 8 ? 60 : 160;
      const [coarse, fine] = [cells / 2, cells].map((n) => burgers(sigma, n, { integral, derivative }));
      report.figure(
        `σ = ${sigma}, ${cells}² cells, integrals ${integral}, derivatives ${derivative}`,
        `order ${Math.log2(coarse.error / fine.error).toFixed(1)}, rms error ${fine.error.toExponential(1)}, ` +
          `${fine.iterations} iterations, ${fine.seconds.toFixed(1)} s`,
      );
    }
  }
};

export default suite;
