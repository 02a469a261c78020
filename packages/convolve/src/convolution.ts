import {
  type ComplexArray,
  checkAllFinite,
  checkChoice,
  checkOptions,
  describe,
  shapeSize,
} from "@trapezia/core";
import { type Communicator, hasSimd, threadCount } from "@trapezia/parallel";
import { toComplexArray, toComplexOutput, type Values } from "./arrays.js";
import type { Backend } from "./backend.js";
import { portableBackend } from "./portable-backend.js";
import { simdBackend } from "./simd-backend.js";
import { spreadOver } from "./slab-exchange.js";

export interface ConvolutionOptions {
  /** The grid's node counts, in one, two or three dimensions. */
  shape: readonly number[];
  /** Row-major, at the offsets −(n − 1) to n − 1 along each axis of n nodes; or at 0 to n − 1 if `even`. */
  kernel: Values;
  /** Whether the kernel is the same at j and −j along each axis by itself. */
  even?: boolean;
  threads?: number;
  /** Default: "simd" where WebAssembly SIMD runs, and "portable" (fft.js) elsewhere. */
  backend?: "simd" | "portable";
  /**
   * The ranks that hold consecutive parts of the grid along its first axis; each makes the plan and applies it. `shape`,
   * `kernel` and the values are then this rank's part. It needs an even kernel, two or three dimensions, and SIMD.
   */
  communicator?: Communicator;
}

export interface ConvolutionPlan {
  /** out(i) = add(i) + Σⱼ kernel(i − j)·weight(j)·x(j). `out` may be any of the inputs. A NaN spreads to all of it. */
  apply(x: Values, options?: { weight?: Values; add?: Values; out?: ComplexArray }): ComplexArray;
  dispose(): void;
}

/** The tables and buffers of an even kernel on this many nodes take half of WebAssembly's 4 GB. */
const MAX_NODES = 2 ** 25;
/** Below about 256² nodes a pass is too short to repay waking a worker. */
const THREADED_NODES = 80_000;

/**
 * Prepares the aperiodic (Toeplitz) convolution of values on a grid with one kernel, by zero-padded FFT.
 *
 * @see Duan & Rokhlin, "High-order quadratures for the solution of scattering problems in two dimensions" (2008), §2.3.
 */
export function planConvolution(options: ConvolutionOptions): ConvolutionPlan {
  const caller = "planConvolution";
  checkOptions(caller, options, ["shape", "kernel", "even", "threads", "backend", "communicator"]);
  const { shape } = options;
  const size = shapeSize(caller, "shape", shape);
  if (shape.length > 3 || size > MAX_NODES) {
    throw new RangeError(
      `${caller}: shape must have at most 3 dimensions and ${MAX_NODES} nodes, got ${describe(shape)}`,
    );
  }
  const even = checkChoice(caller, "even", options.even ?? false, [true, false]);
  const kernel = toComplexArray(
    caller,
    "kernel",
    options.kernel,
    even ? size : shape.reduce((count, n) => count * (2 * n - 1), 1),
  );
  checkAllFinite(caller, "kernel", kernel.re);
  checkAllFinite(caller, "kernel.im", kernel.im);
  const { communicator } = options;
  // Ranks are usually started one to a core.
  const threads = threadCount(caller, options.threads, size >= THREADED_NODES && !communicator);
  const choice = checkChoice(caller, "backend", options.backend ?? (hasSimd() ? "simd" : "portable"), [
    "simd",
    "portable",
  ]);
  if (communicator !== undefined && !(even && shape.length > 1 && choice === "simd")) {
    throw new RangeError(
      `${caller}: a communicator needs an even kernel, 2 or 3 dimensions, and the "simd" back end`,
    );
  }
  const spread = communicator === undefined ? undefined : spreadOver(caller, communicator, shape);
  const problem = { shape: shape.length === 1 ? [shape[0], 1] : [...shape], kernel, even, threads, spread };
  return wrap(choice === "simd" ? simdBackend(problem) : portableBackend(problem), size);
}

/** Apart from `planConvolution`, so that the plan does not keep the kernel alive. */
function wrap(backend: Backend, size: number): ConvolutionPlan {
  const caller = "ConvolutionPlan.apply";
  let disposed = false;
  return {
    apply(x, options = {}) {
      if (disposed) throw new TypeError(`${caller}: the plan has been disposed`);
      checkOptions(caller, options, ["weight", "add", "out"]);
      const optional = (name: "weight" | "add"): ComplexArray | undefined =>
        options[name] === undefined ? undefined : toComplexArray(caller, name, options[name], size);
      const out = toComplexOutput(caller, options.out, size);
      backend.apply(toComplexArray(caller, "x", x, size), out, optional("weight"), optional("add"));
      return out;
    },
    dispose() {
      disposed = true;
      backend.dispose();
    },
  };
}
