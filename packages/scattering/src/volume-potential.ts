import { fft } from "@trapezia/convolve";
import {
  type Complex,
  type ComplexArray,
  cAbs,
  checkChoice,
  checkOptions,
  checkpoint,
  type Field,
  type Grid,
  type RunOptions,
  sampleComplex,
} from "@trapezia/core";
import { threadCount } from "@trapezia/parallel";
import { stridesOf } from "./box.js";
import { checkOrder, checkWavenumber, type Order, planGreen } from "./green/weights.js";
import { copyGrid } from "./medium.js";
import { resolutionWarnings, smoothnessWarnings } from "./warnings.js";

export interface VolumePotentialPlanOptions extends RunOptions {
  /** In two or three dimensions. */
  grid: Grid;
  /** For the Helmholtz kernel. Without it, or with 0, the kernel is Laplace's. */
  wavenumber?: number | Complex;
  /** The order of the corrected trapezoidal rule, from 4 to 32. Default: "spectral", the truncated kernel. */
  order?: Order;
}

export interface VolumePotentialApplyOptions {
  /** Smooth, and vanishing at the edge of the grid. */
  density: Field;
  gradient?: boolean;
}

export interface VolumePotential {
  /** ∫ G(x − y)·density(y) dy at the nodes, so that (Δ + k²)·potential = −density. */
  potential: ComplexArray;
  /** One field for each axis if `gradient` was asked for, and otherwise none. */
  gradient: ComplexArray[];
  warnings: string[];
}

export interface VolumePotentialPlan {
  apply(options: VolumePotentialApplyOptions): VolumePotential;
  dispose(): void;
}

const PLAN_OPTIONS = ["grid", "wavenumber", "order", "threads", "onProgress", "signal"];
const APPLY_OPTIONS = ["density", "gradient"];
/** 256³. A potential needs no Krylov vectors, so it can be larger than a scattering problem. */
const MAX_NODES = 2 ** 24;

/** The spectral derivative along an axis of values that vanish at the edge, and so are periodic. */
function differentiate({ shape, step }: Grid, values: ComplexArray, axis: number): ComplexArray {
  const spectrum = fft(values, { shape, axis });
  const { re, im } = spectrum;
  const [count, inner] = [shape[axis], stridesOf(shape)[axis]];
  for (let start = 0, j = 0; start < re.length; start += inner, j = (j + 1) % count) {
    const frequency = 2 * j === count ? 0 : (2 * Math.PI * (2 * j < count ? j : j - count)) / (count * step);
    for (let i = start; i < start + inner; i++) {
      const real = -frequency * im[i];
      im[i] = frequency * re[i];
      re[i] = real;
    }
  }
  return fft(spectrum, { shape, axis, inverse: true, out: spectrum });
}

function createPlan(caller: string, options: VolumePotentialPlanOptions): VolumePotentialPlan {
  const grid = copyGrid(caller, options.grid, MAX_NODES);
  threadCount(caller, options.threads, false);
  const { wavenumber = 0, signal } = options;
  const k = wavenumber === 0 ? undefined : checkWavenumber(caller, wavenumber, grid.step);
  const order = checkOrder(caller, options.order, grid.step, k);
  const green = planGreen({ grid, k, order }, { re: 1, im: 0 }, options);
  return {
    apply(request) {
      checkOptions(caller, request, APPLY_OPTIONS);
      const axes = checkChoice(caller, "gradient", request.gradient ?? false, [true, false])
        ? [...grid.shape.keys()]
        : [];
      const density = sampleComplex(caller, "density", request.density, grid);
      const isReal = !k && density.im.every((value) => value === 0);
      const convolve = (values: ComplexArray, out?: ComplexArray): ComplexArray => {
        checkpoint({ signal });
        const result = green.apply(values, { out });
        if (isReal) result.im.fill(0);
        return result;
      };
      return {
        potential: convolve(density),
        // ∇(G ∗ ρ) = G ∗ ∇ρ, so one kernel serves.
        gradient: axes
          .map((axis) => differentiate(grid, density, axis))
          .map((slope) => convolve(slope, slope)),
        warnings: [
          ...(k ? resolutionWarnings(grid, cAbs(k), order) : []),
          ...smoothnessWarnings("density", grid, density),
        ],
      };
    },
    dispose: green.dispose,
  };
}

/** Prepares {@link volumePotential} for many densities on one grid. */
export function planVolumePotential(options: VolumePotentialPlanOptions): VolumePotentialPlan {
  checkOptions("planVolumePotential", options, PLAN_OPTIONS);
  return createPlan("planVolumePotential", options);
}

/**
 * The free-space potential of a density at every node, by FFT, with G = −log r/(2π) or 1/(4πr) for Laplace's
 * equation and (i/4)·H₀(kr) or e^(ikr)/(4πr) for Helmholtz's.
 */
export function volumePotential(
  options: VolumePotentialPlanOptions & VolumePotentialApplyOptions,
): VolumePotential {
  checkOptions("volumePotential", options, [...PLAN_OPTIONS, ...APPLY_OPTIONS]);
  const plan = createPlan("volumePotential", options);
  try {
    return plan.apply({ density: options.density, gradient: options.gradient });
  } finally {
    plan.dispose();
  }
}
