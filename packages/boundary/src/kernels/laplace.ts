import type { Kernel, Trace } from "./kernel.js";
import { addCurveLimits, fromRadial, radialStore, scalarTerms } from "./radial.js";
import { laplaceSums } from "./sums.js";

const PLANE = 1 / (2 * Math.PI);
const SPACE = 1 / (4 * Math.PI);

/** G = −log r/(2π) or 1/(4πr). */
export function laplaceKernel(dimension: number, trace: Trace): Kernel {
  const store = radialStore();
  return {
    rows: 1,
    columns: 1,
    complex: false,
    hypersingular: trace !== "value",
    terms: scalarTerms(trace),
    values(pairs, single, double) {
      const radial = store(pairs.count);
      const { g0, g1, across, g2 } = radial;
      for (let j = 0; j < pairs.count; j++) {
        const inverse = 1 / pairs.distances[j];
        g0[j] = dimension === 3 ? SPACE * inverse : trace === "value" ? PLANE * Math.log(inverse) : 0;
        g1[j] = (dimension === 3 ? g0[j] : PLANE) * inverse * inverse;
        across[j] = g1[j];
        g2[j] = -dimension * g1[j] * inverse * inverse;
      }
      fromRadial(trace, pairs, radial, 0, 1, single, double);
    },
    corrections(pairs, stencil, single, double) {
      if (dimension === 2) {
        for (let j = 0; j < pairs.count; j++) {
          single[j] = trace === "value" ? PLANE * stencil.log[j] : 0;
          double[j] = 0;
        }
        addCurveLimits(trace, pairs, stencil, 1, single, double);
        return;
      }
      const radial = store(pairs.count);
      const [first, second, third] = stencil.terms;
      for (let j = 0; j < pairs.count; j++) {
        if (trace === "value") {
          radial.g0[j] = SPACE * first[j];
          radial.g1[j] = SPACE * second[j];
        } else {
          radial.g1[j] = SPACE * first[j];
          radial.across[j] = SPACE * second[j];
          radial.g2[j] = -3 * SPACE * third[j];
        }
      }
      fromRadial(trace, pairs, radial, 0, 1, single, double);
    },
    plan: (options) => laplaceSums(trace, options),
  };
}
