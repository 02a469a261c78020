// From --n and --box to a grid. Along each side the nodes are A + j(B − A)/N for j < N, so B itself is not a node.
import type { Grid } from "@trapezia/core";
import { formatNumber } from "./text.js";

export interface BoxOptions {
  n?: number[];
  box?: number[];
}

/** 1024³ or 32768², which takes a cluster. A solver on one machine refuses far less, with its own limit. */
const MAX_NODES = 2 ** 30;
/** Ends typed with a few digits, such as 0.667, may miss a node by this part of a step. */
const SLACK = 0.05;

/** The counts that `--n` gives to sides of these lengths: a single one is for the longest side. */
export function countsFor(n: readonly number[], lengths: readonly number[]): number[] {
  if (n.length > 1 && n.length !== lengths.length) {
    throw new RangeError(
      `--n must be one count or ${lengths.length}, for a problem in ${lengths.length} dimensions, got ${n.length}`,
    );
  }
  const longest = Math.max(...lengths);
  const shape = lengths.map((length, d) =>
    n.length > 1 ? n[d] : Math.max(2, Math.ceil((n[0] * length) / longest - SLACK)),
  );
  if (shape.reduce((a, b) => a * b) > MAX_NODES) {
    throw new RangeError(
      `--n must give at most ${MAX_NODES} nodes, got ${shape.join(" × ")}; one machine takes far fewer`,
    );
  }
  return shape;
}

/**
 * The grid for the options. `--box A,B` spans the longest side, and the others are centred on the same middle.
 * `--box X0,X1,Y0,Y1` gives every side; cells are always square, so with a count for each side the two must agree.
 */
export function boxGrid(options: BoxOptions, dimensions: number, defaultCount: number): Grid {
  const { n = [defaultCount], box = [-1, 1] } = options;
  if (box.length !== 2 && box.length !== 2 * dimensions) {
    throw new RangeError(
      `--box must be 2 or ${2 * dimensions} numbers, for a problem in ${dimensions} dimensions, got ${box.length}`,
    );
  }
  const lows = Array.from({ length: dimensions }, (_, d) => box[(2 * d) % box.length]);
  const lengths = lows.map((low, d) => box[(2 * d + 1) % box.length] - low);
  const shape = countsFor(n, lengths);
  const most = Math.max(...shape);
  const step = Math.max(...lengths) / most;
  if (!Number.isFinite(step) || lows.some((low) => low + step === low)) {
    throw new RangeError(`--box ${box.join(",")} cannot be divided into ${most} steps in double precision`);
  }
  if (box.length === 2)
    return { origin: lows.map((low, d) => low + (step * (most - shape[d])) / 2), step, shape };
  if (n.length > 1 && lengths.some((length, d) => Math.abs(length / step - shape[d]) > SLACK)) {
    const steps = lengths.map((length, d) => formatNumber(length / shape[d], 6)).join(" by ");
    throw new RangeError(
      `cells must be square, but --box and a grid of ${shape.join(" × ")} nodes make them ${steps}; give --box A,B for the longest side alone`,
    );
  }
  return { origin: lows, step, shape };
}
