// The sparsifying preconditioner (A + C·V)⁻¹·A on a box that holds the medium. Its factors are in single precision,
// which halves their memory and doubles the SIMD width; flexible GMRES makes up for the rounding.
import { type ComplexArray, checkpoint, cScale, type RunOptions } from "@trapezia/core";
import type { Operator } from "@trapezia/linalg";
import { Workspace } from "@trapezia/parallel";
import { type Box, product, sidesOf } from "../box.js";
import { kernelModule } from "../kernels.generated.js";
import type { Medium } from "../medium.js";
import { dissect, type Level } from "./dissection.js";
import { sparsifyingStencils } from "./stencils.js";

export interface Preconditioner {
  apply: Operator<ComplexArray>;
  dispose(): void;
}

export interface Setting {
  medium: Medium;
  box: Box;
  /** The potential, in WebAssembly memory. */
  potential: ComplexArray;
  /** I + K·V. */
  operator: Operator<ComplexArray>;
  threads: number;
}

/** Factors the levels from the bottom up. A level's Schur complements are freed once their parents have them. */
function factor(
  space: Workspace,
  levels: Level[],
  system: number,
  nodeCount: number,
  threads: number,
  run: RunOptions,
): void {
  const kernels = space.load(kernelModule);
  const deepest = levels.length - 1;
  const stackOffset = 64 * Math.ceil(nodeCount / 16);
  // Above the deepest level the stack only holds a word for each node of a child's ring, which is less.
  const stack = Math.max(...levels[deepest].sizes.map((size) => size.stackBytes));
  const pitch = stackOffset + 64 * Math.ceil(stack / 64);
  const scratch = space.float64((threads * pitch) / 8);
  const work = levels.map(({ sizes }) => sizes.reduce((sum, size) => sum + size.work, 0));
  let below: Float64Array[] = [];
  for (let depth = deepest; depth >= 0; depth--) {
    const { list, sizes, setSchur } = levels[depth];
    const complements = sizes.map((size) => space.float64(size.schurBytes / 8));
    for (const [index, complement] of complements.entries()) setSchur(index, space.pointer(complement));
    kernels.parallel(
      "factorFronts",
      list.length,
      threads,
      space.pointer(list),
      system,
      +(depth === deepest),
      space.pointer(scratch),
      pitch,
      stackOffset,
    );
    for (const complement of below) space.release(complement);
    below = complements;
    checkpoint(run, { stage: "preconditioner", fraction: work[depth] / work[0] });
  }
  for (const array of [...below, scratch]) space.release(array);
}

function build(
  space: Workspace,
  { medium, box, potential, operator, threads }: Setting,
  run: RunOptions,
): Operator<ComplexArray> {
  const { shape, step } = medium.grid;
  const sides = sidesOf(box);
  checkpoint(run, { stage: "preconditioner", fraction: 0 });
  const stencils = space.float64(81 * 4);
  stencils.set(sparsifyingStencils(cScale(medium.k, step), Math.max(...sides)));
  const words = space.int32(8);
  words.set([
    box.from[0],
    box.to[0],
    box.from[1],
    box.to[1],
    shape[1],
    ...[stencils, potential.re, potential.im].map((array) => space.pointer(array)),
  ]);
  const system = space.pointer(words);
  // Four subtrees a thread even out the load; each keeps some hundreds of nodes, so that all reach this depth.
  const depth = Math.max(
    0,
    Math.min(Math.ceil(Math.log2(threads)) + 2, Math.floor(Math.log2(product(sides) / 500))),
  );
  const levels = dissect(space, box, shape[1], depth);
  factor(space, levels, system, product(shape), threads, run);

  const kernels = space.load(kernelModule);
  const pitch = 64 * (Math.min(...sides) + 32);
  const scratch = space.pointer(space.float64((threads * pitch) / 8));
  const rest =
    product(sides) < product(shape)
      ? { re: space.float64(product(shape)), im: space.float64(product(shape)) }
      : undefined;
  return (r, z) => {
    for (let d = depth; d >= 0; d--) {
      const { list } = levels[d];
      kernels.parallel(
        "forwardFronts",
        list.length,
        threads,
        space.pointer(list),
        system,
        +(d === depth),
        space.pointer(r.re),
        space.pointer(r.im),
      );
    }
    levels.forEach(({ list }, d) => {
      kernels.parallel(
        "backwardFronts",
        list.length,
        threads,
        space.pointer(list),
        +(d === depth),
        space.pointer(z.re),
        space.pointer(z.im),
        scratch,
        pitch,
      );
    });
    if (!rest) return;
    // Outside the box V is negligible and the operator's diagonal is 1, so adding the residual there solves for z.
    operator(z, rest);
    for (let i = 0; i < shape[0]; i++) {
      const start = i * shape[1];
      const [left, right] = i >= box.from[0] && i < box.to[0] ? [box.from[1], box.to[1]] : [0, 0];
      addResidual(start, start + left, z, r, rest);
      addResidual(start + right, start + shape[1], z, r, rest);
    }
  };
}

function addResidual(from: number, to: number, z: ComplexArray, r: ComplexArray, image: ComplexArray): void {
  for (let i = from; i < to; i++) {
    z.re[i] += r.re[i] - image.re[i];
    z.im[i] += r.im[i] - image.im[i];
  }
}

export function sparsifyingPreconditioner(setting: Setting, run: RunOptions): Preconditioner {
  const space = new Workspace();
  try {
    return { apply: build(space, setting, run), dispose: () => space.dispose() };
  } catch (error) {
    space.dispose();
    throw error;
  }
}
