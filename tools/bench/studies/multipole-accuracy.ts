// The error of the fast method over its tolerance, against the direct sum at 500 of 20,000 points with random strengths.
import { helmholtzSum, laplaceSum, type SumOptions, stokesSum } from "@trapezia/multipole";
import type { Suite } from "../harness.js";
import { noise, relativeError } from "../point-sums.js";

const COUNT = 20000;

function fields(kernel: string, options: SumOptions): Float64Array[] {
  const charges = noise(COUNT, 1);
  const [dipoles, density, normals] = [2, 3, 4].map((seed) => noise(COUNT * options.dimension, seed));
  if (kernel === "Stokes") {
    const layer = stokesSum({ ...options, doubleLayer: { density, normals }, stress: true });
    return [
      stokesSum({ ...options, forces: density }).velocity,
      layer.velocity,
      layer.pressure,
      layer.stress,
    ];
  }
  return [{ charges }, { dipoles, gradient: true }]
    .flatMap((strengths) =>
      kernel === "Laplace"
        ? Object.values(laplaceSum({ ...options, ...strengths }))
        : Object.values(helmholtzSum({ ...options, ...strengths, wavenumber: 25 })).map(({ re }) => re),
    )
    .filter(({ length }) => length > 0);
}

const suite: Suite = (report) => {
  for (const dimension of [2, 3] as const) {
    const box = noise(COUNT * dimension, 5);
    const length = (i: number): number =>
      Math.hypot(...box.subarray(i - (i % dimension)).subarray(0, dimension));
    const layouts = [
      { sources: box },
      { sources: box.map((x, i) => x / length(i)) },
      { sources: box.map((_, i) => box[i - (i % dimension)]) },
      { sources: box.map((x, i) => (x * length(i) ** 20) / dimension ** 10) },
      { sources: box, targets: box.map((x) => x + 2.5) },
    ];
    for (const kernel of ["Laplace", "Helmholtz, k = 25", "Stokes"]) {
      let worst = 0;
      for (const { sources, targets = sources } of layouts) {
        const exact = fields(kernel, {
          dimension,
          sources,
          targets: targets.subarray(0, 500 * dimension),
          method: "direct",
        });
        for (const tolerance of [1e-3, 1e-6, 1e-9, 1e-12]) {
          const fast = fields(kernel, { dimension, sources, targets, tolerance, method: "fast" });
          worst = Math.max(worst, ...exact.map((values, i) => relativeError(fast[i], values) / tolerance));
        }
      }
      report.figure(`${kernel}, ${dimension}D: largest error over tolerance`, worst.toPrecision(1), {
        text: "1",
        met: worst <= 1,
      });
    }
  }
};

export default suite;
