import { fft } from "@trapezia/convolve";
import {
  type Complex,
  type ComplexArray,
  cAbs,
  checkChoice,
  checkOptions,
  checkpoint,
  complexArray,
  type Field,
  type Grid,
  type RunOptions,
  sampleComplex,
  sampleReal,
  toComplex,
} from "@trapezia/core";
import { threadCount } from "@trapezia/parallel";
import { copyInto, WorkArrays } from "./arrays.js";
import { isZero, product, stridesOf } from "./box.js";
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
  const isLaplace = cAbs(toComplex(caller, "wavenumber", wavenumber)) === 0;
  const k = isLaplace ? undefined : checkWavenumber(caller, wavenumber, grid.step);
  const order = checkOrder(caller, options.order, grid.step, k);
  const green = planGreen({ grid, k, order }, { re: 1, im: 0 }, options);
  const size = product(grid.shape);
  const arrays = new WorkArrays(size);
  const work = arrays.complex();
  let disposed = false;

  /** Leaves the density in `work`, and returns whether it is real. */
  function load(density: Field): boolean {
    if (typeof density === "object" && density !== null && !("re" in density)) {
      work.re.set(sampleReal(caller, "density", density, grid));
      work.im.fill(0);
      return true;
    }
    return isZero(copyInto(work, sampleComplex(caller, "density", density, grid)).im);
  }

  return {
    apply(request) {
      if (disposed) throw new TypeError(`${caller}: the plan has been disposed`);
      checkOptions(caller, request, APPLY_OPTIONS);
      const wantsGradient = checkChoice(caller, "gradient", request.gradient ?? false, [true, false]);
      const isReal = load(request.density) && !k;
      const warnings = [
        ...(k ? resolutionWarnings(grid, cAbs(k), order) : []),
        ...smoothnessWarnings("density", grid, work),
      ];
      // ∇(G ∗ ρ) = G ∗ ∇ρ, so one kernel serves.
      const slopes = wantsGradient ? grid.shape.map((_, axis) => differentiate(grid, work, axis)) : [];
      const convolve = (values: ComplexArray, out: ComplexArray): ComplexArray => {
        checkpoint({ signal });
        green.apply(values === work ? work : copyInto(work, values), { out: work });
        out.re.set(work.re);
        if (!isReal) out.im.set(work.im);
        return out;
      };
      const potential = convolve(work, complexArray(size));
      const gradient = slopes.map((slope) =>
        convolve(slope, isReal ? { re: slope.re, im: new Float64Array(size) } : slope),
      );
      return { potential, gradient, warnings };
    },
    dispose() {
      disposed = true;
      green.dispose();
      arrays.dispose();
    },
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
