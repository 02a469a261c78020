import { describe } from "@trapezia/core";
import { resample } from "../geometry/fourier.js";
import type { Layout } from "../geometry/layout.js";
import { GOLDEN_SHIFT, resampleShape, type Shape } from "../geometry/shape.js";
import { largest, pointOf, scaleNodes, showPoint } from "../geometry/vectors.js";
import { readComplex, readReal } from "../operators/layer-plan.js";

/**
 * Data as a function of the point, the normal out of the body and the index of the boundary; a constant; or its
 * values at the nodes, boundary after boundary.
 */
export type BoundaryData<Value, Values> =
  ((point: number[], normal: number[], boundary: number) => Value) | Value | Values;

export interface DataSampler {
  /** The data on boundary `index`, at the nodes of that shape or of a refinement of it. */
  sample(index: number, shape: Shape): Float64Array;
  /** How far a function differs between a curve's nodes from the interpolant of these samples of it. */
  missed(index: number, shape: Shape, samples: Float64Array): number;
}

type Kind = "real" | "complex" | "vector";

/** The numbers in one value of the user's function, whatever they turn out to be. */
function numbersIn(kind: Kind, value: unknown): unknown[] {
  if (typeof value !== "object" || value === null || kind === "real")
    return kind === "complex" ? [value, 0] : [value];
  if (kind === "vector") return Array.from(value as ArrayLike<unknown>);
  const { re, im } = value as Record<string, unknown>;
  return [re, im];
}

/** Interpolates values to other nodes of the same boundary. A flux is smoothest when multiplied by the Jacobian. */
function carry(values: Float64Array, from: Shape, to: Shape, flux: boolean, shift = 0): Float64Array {
  if (!flux) return resample(values, from.counts, to.counts, shift);
  const weighted = resample(scaleNodes(values, from.weights), from.counts, to.counts, shift);
  return scaleNodes(
    weighted,
    to.weights.map((weight) => from.count / to.count / weight),
  );
}

/** `flux` marks a normal derivative. */
export function dataSampler(
  caller: string,
  name: string,
  data: unknown,
  layout: Layout,
  kind: Kind,
  flux = false,
): DataSampler {
  const { shapes, signs } = layout;
  const { dimension } = shapes[0];
  const width = { real: 1, complex: 2, vector: dimension }[kind];
  const constant = numbersIn(kind, data);
  if (constant.length === width && typeof constant[0] === "number")
    return dataSampler(caller, name, () => data, layout, kind, flux);
  if (typeof data === "function") {
    const need = {
      real: "a finite number",
      complex: "a finite number or { re, im }",
      vector: `${dimension} finite components`,
    }[kind];
    const sample: DataSampler["sample"] = (index, { count, points, normals, centre }) => {
      const values = new Float64Array(count * width);
      for (let j = 0; j < count; j++) {
        const normal = pointOf(dimension, normals, j).map((x) => signs[index] * x);
        const value: unknown = data(pointOf(dimension, points, j, centre), normal, index);
        const numbers = numbersIn(kind, value);
        if (numbers.length !== width || !numbers.every(Number.isFinite)) {
          const Failure = numbers.every((x) => typeof x === "number") ? RangeError : TypeError;
          const place = showPoint(pointOf(dimension, points, j, centre));
          throw new Failure(`${caller}: ${name} must return ${need}, got ${describe(value)} at ${place}`);
        }
        values.set(numbers.map(Number), j * width);
      }
      return values;
    };
    const missed: DataSampler["missed"] = (index, shape, samples) => {
      if (dimension === 3) return 0;
      const shifted = resampleShape(shape, shape.counts, GOLDEN_SHIFT);
      const expected = carry(samples, shape, shifted, flux, GOLDEN_SHIFT);
      return largest(sample(index, shifted).map((value, i) => value - expected[i]));
    };
    return { sample, missed };
  }
  if (typeof data !== "object" || data === null) {
    throw new TypeError(
      `${caller}: ${name} must be a function (point, normal), a constant or values at the nodes, got ${describe(data)}`,
    );
  }
  const starts = [0];
  for (const { count } of shapes) starts.push(starts[starts.length - 1] + count);
  const total = starts[shapes.length];
  const all =
    kind === "complex" ? readComplex(caller, name, data, total) : readReal(caller, name, data, total * width);
  return {
    sample(index, shape) {
      const values = all.slice(starts[index] * width, starts[index + 1] * width);
      return shape === shapes[index] ? values : carry(values, shapes[index], shape, flux);
    },
    missed: () => 0,
  };
}

/** Which of the two conditions the options give. */
export function conditionOf(
  caller: string,
  { dirichlet, neumann }: { dirichlet?: unknown; neumann?: unknown },
): "dirichlet" | "neumann" {
  if ((dirichlet === undefined) === (neumann === undefined)) {
    throw new TypeError(
      `${caller}: exactly one of dirichlet and neumann must be given, got ${dirichlet === undefined ? "neither" : "both"}`,
    );
  }
  return dirichlet === undefined ? "neumann" : "dirichlet";
}
