// The field away from the nodes. Interpolation and radiation are both linear, so each rank works out what its own rows
// contribute, and the ranks add up.
import { type ComplexArray, complexArray, type Points, packPoints } from "@trapezia/core";
import { forEachRow, product } from "../box.js";
import { interpolator, stencilFits, stencilWidth } from "../interpolate.js";
import { radiate } from "../radiation.js";
import { CLEARANCE, densityOf, describeFields, type ScatteringSolution } from "../solution.js";
import { planSlabGreen } from "./kernel.js";
import { checkAgreement, type SlabMedium } from "./medium.js";
import { heldBy } from "./slabs.js";

/** Some rows of a field: those from `first` on, in an array of this shape. */
interface Rows {
  first: number;
  shape: readonly number[];
  values: ComplexArray;
}

/** Returns a function that writes what the rows contribute to the value at a position, given in steps. */
function partialInterpolator({ first, shape, values }: Rows): ReturnType<typeof interpolator> {
  const width = stencilWidth(shape.length);
  const rowSize = width ** (shape.length - 1);
  const patch = complexArray(width * rowSize);
  const interpolate = interpolator({ origin: [], step: 1, shape: shape.map(() => width) }, patch);
  return (position, out, index) => {
    const corner = position.map((x) => Math.floor(x) - width / 2 + 1);
    const top = corner[0] - first;
    const box = {
      from: corner.with(0, Math.max(0, top)),
      to: corner.map((c) => c + width).with(0, Math.min(shape[0], top + width)),
    };
    if (box.from[0] >= box.to[0]) return;
    for (const part of ["re", "im"] as const) {
      let at = (box.from[0] - top) * rowSize;
      patch[part].fill(0);
      forEachRow(shape, box, (start) => {
        patch[part].set(values[part].subarray(start, start + width), at);
        at += width;
      });
    }
    interpolate(
      position.map((x, d) => x - corner[d]),
      out,
      index,
    );
  };
}

/** The scattered field on the grid extended by `margin` nodes. The first and last rank take the new rows. */
function extend(
  { communicator, cuts, grid, k, order, slab }: SlabMedium,
  density: ComplexArray,
  margin: number,
): Rows {
  const { rank, size } = communicator;
  const wider = { ...grid, shape: grid.shape.map((n) => n + 2 * margin) };
  const widerCuts = cuts.map((cut, r) => (r === 0 ? 0 : cut + (r === size ? 2 : 1) * margin));
  const shape = wider.shape.with(0, heldBy(widerCuts, rank));
  const values = complexArray(product(shape));
  const from = shape.map((_, d) => (d === 0 && rank > 0 ? 0 : margin));
  const length = grid.shape[shape.length - 1];
  let next = 0;
  forEachRow(shape, { from, to: from.map((start, d) => start + slab.grid.shape[d]) }, (start) => {
    for (const part of ["re", "im"] as const)
      values[part].set(density[part].subarray(next, next + length), start);
    next += length;
  });
  const green = planSlabGreen(communicator, widerCuts, { grid: wider, k, order }, { re: 1, im: 0 }, {});
  try {
    green.apply(values, { out: values });
  } finally {
    green.dispose();
  }
  return { first: widerCuts[rank], shape, values };
}

export function slabFields(
  medium: SlabMedium,
  scattered: ComplexArray,
  total: ComplexArray,
): Pick<ScatteringSolution, "at" | "farField" | "crossSection"> {
  const { communicator, grid, k, slab } = medium;
  const dimensions = grid.shape.length;
  const margin = CLEARANCE + stencilWidth(dimensions) / 2;
  const own = describeFields({ ...medium, grid: slab.grid }, scattered, total, 1);
  let extended: ReturnType<typeof interpolator> | undefined;
  const agree = (caller: string, name: string, values: Float64Array): void =>
    checkAgreement(caller, communicator, name, [
      values.length,
      values.reduce((sum, x, i) => sum + x * Math.sin(i + 1), 0),
    ]);
  const added = (values: ComplexArray): ComplexArray => {
    for (const part of [values.re, values.im]) communicator.allReduce(part);
    return values;
  };

  function at(points: Points): ComplexArray {
    const packed = packPoints("at", "points", points, dimensions);
    agree("at", "points", packed);
    const values = complexArray(packed.length / dimensions);
    const inside = partialInterpolator({ first: slab.start, shape: slab.grid.shape, values: scattered });
    const distant: number[] = [];
    for (const index of values.re.keys()) {
      const position = grid.origin.map((x, d) => (packed[index * dimensions + d] - x) / grid.step);
      if (stencilFits(grid.shape, position)) inside(position, values, index);
      else if (position.every((x, d) => x > -CLEARANCE && x < grid.shape[d] - 1 + CLEARANCE)) {
        extended ??= partialInterpolator(extend(medium, densityOf(medium, total), margin));
        extended(
          position.map((x) => x + margin),
          values,
          index,
        );
      } else distant.push(index);
    }
    if (distant.length > 0) {
      const targets = Float64Array.from(
        distant.flatMap((index) => [...packed.subarray(index * dimensions, (index + 1) * dimensions)]),
      );
      const sums = radiate(slab.grid, k, densityOf(medium, total), targets, 1);
      for (const [i, index] of distant.entries())
        [values.re[index], values.im[index]] = [sums.re[i], sums.im[i]];
    }
    return added(values);
  }

  return {
    at,
    farField(directions) {
      agree("farField", "directions", packPoints("farField", "directions", directions, dimensions));
      return added(own.farField(directions));
    },
    crossSection() {
      const sum = Float64Array.of(own.crossSection());
      communicator.allReduce(sum);
      return sum[0];
    },
  };
}
