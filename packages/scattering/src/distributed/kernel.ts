// The convolution with G, of whose weights no rank ever holds more than its share.
import { type ConvolutionPlan, planConvolution } from "@trapezia/convolve";
import { type Complex, type ComplexArray, cScale, type RunOptions } from "@trapezia/core";
import type { Communicator } from "@trapezia/parallel";
import { product } from "../box.js";
import { cosineTransform, halfPeriods, radialTransform, spectralPlanes } from "../green/spectral.js";
import {
  correctedOrder,
  correctedWeights,
  type Discretisation,
  scaleInPlace,
  spectralScale,
} from "../green/weights.js";
import { type Cuts, evenCuts, heldBy, transposed } from "./slabs.js";

/** This rank's rows of `greenWeights`. */
function slabWeights(
  communicator: Communicator,
  cuts: Cuts,
  problem: Discretisation,
  factor: Complex,
  run: RunOptions,
): ComplexArray {
  const { rank, size } = communicator;
  const { grid, k } = problem;
  const { shape, step } = grid;
  const order = correctedOrder(problem);
  if (order !== undefined) return correctedWeights(problem, order, factor, cuts[rank], heldBy(cuts, rank));
  // Each rank transforms some frequencies of the first axis along the other axes, then some lines along the first.
  const [half] = halfPeriods(shape);
  const [frequencies, lines] = [evenCuts(half + 1, size), evenCuts(product(shape.slice(1)), size)];
  const transform = radialTransform(shape, step, k && cScale(k, step));
  const planes = spectralPlanes(shape, transform, frequencies[rank], frequencies[rank + 1], run);
  const sums = cosineTransform(transposed(communicator, frequencies, lines, planes), half, 1, shape[0]);
  return scaleInPlace(transposed(communicator, lines, cuts, sums), cScale(factor, spectralScale(grid)));
}

/** As `planGreen`, on this rank's rows. */
export function planSlabGreen(
  communicator: Communicator,
  cuts: Cuts,
  problem: Discretisation,
  factor: Complex,
  run: RunOptions,
): ConvolutionPlan {
  const kernel = slabWeights(communicator, cuts, problem, factor, run);
  const shape = problem.grid.shape.with(0, heldBy(cuts, communicator.rank));
  return planConvolution({ shape, kernel, even: true, threads: run.threads, communicator });
}
