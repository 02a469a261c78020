import { processGrid, segment } from "@trapezia/parallel";
import { derivative, differenceInPlace, integrateInPlace, planCompact } from "../../dist/index.js";
import { block, distance, largest, noise, samples } from "./values.mjs";

const product = (sizes) => sizes.reduce((a, b) => a * b);

/** Smooth values with an offset are the harder test of a derivative's rounding, and noise of everything else. */
const valuesOf = (shape, smooth) =>
  smooth ? samples(product(shape), (i) => 300 + Math.sin(i / 500)) : noise(product(shape));

function worst(communicator, error) {
  const errors = Float64Array.of(error);
  communicator.allReduce(errors, "max");
  return errors[0];
}

/** How far a job on segments of these lengths lies from the serial one, over its largest value; and the method used. */
export function onSegments(communicator, { job, lengths, shape: lines, axis, method, smooth }) {
  const { rank, size } = communicator;
  const start = lengths.slice(0, rank).reduce((a, b) => a + b, 0);
  const shape = lines.with(
    axis,
    lengths.reduce((a, b) => a + b),
  );
  const f = valuesOf(shape, smooth);
  const part = (values, sizes, from, count) =>
    block(values, sizes, sizes.map(() => 0).with(axis, from), sizes.with(axis, from + count));
  const plan = planCompact({ ...job, shape: shape.with(axis, lengths[rank]), axis, communicator, method });
  const got = plan.apply(part(f, shape, start, lengths[rank]));
  const serial = planCompact({ ...job, shape, axis, threads: 1 });
  const expected = serial.apply(f);
  const from = rank === 0 ? 0 : start - (job.halo ?? 0);
  const count = rank === size - 1 ? serial.shape[axis] - from : plan.shape[axis];
  // A filter may leave next to nothing of its input, whose size sets the rounding.
  const error = distance(got, part(expected, serial.shape, from, count)) / largest(job.cutoff ? f : expected);
  return { error: worst(communicator, error), method: plan.method };
}

export const onEach = (communicator, cases) => cases.map((given) => onSegments(communicator, given));

/** The derivative along each axis of a plane that is cut both ways. */
export function onProcessGrid(communicator, { grid, method }) {
  const shape = [121, 118];
  const f = noise(product(shape));
  const { coordinates, along } = processGrid(communicator, grid);
  const parts = shape.map((count, axis) => segment(count, grid[axis], coordinates[axis]));
  const own = (values) =>
    block(
      values,
      shape,
      parts.map(({ start }) => start),
      parts.map(({ start, count }) => start + count),
    );
  const errors = [0, 1].map((axis) => {
    const options = { step: 1, axis, periodic: axis === 1 };
    const expected = derivative(f, { ...options, shape });
    const got = derivative(own(f), {
      ...options,
      shape: parts.map(({ count }) => count),
      communicator: along[axis],
      method,
    });
    return distance(got, own(expected)) / largest(expected);
  });
  return worst(communicator, Math.max(...errors));
}

/** Integrates and differences in place, with each rank holding both outer edges of its cells. */
export function inPlace(communicator, options) {
  const shape = [62, 3];
  const { start, count } = segment(61, communicator.size, communicator.rank);
  const own = (values) => block(values, shape, [start, 0], [start + count + 1, 3]);
  const [whole, part] = [noise(186), own(noise(186))];
  const errors = [integrateInPlace, differenceInPlace].map((operation) => {
    operation(whole, { step: 0.5, axis: 0, shape, ...options });
    operation(part, { step: 0.5, axis: 0, shape: [count + 1, 3], communicator, ...options });
    return distance(part.subarray(3), own(whole).subarray(3)) / largest(whole);
  });
  return worst(communicator, Math.max(...errors));
}

/** What this rank sends for one periodic derivative of `lines` lines. */
export function traffic(communicator, { count, lines, ...options }) {
  const plan = planCompact({
    operation: "derivative",
    step: 1,
    periodic: true,
    shape: [lines, count],
    communicator,
    ...options,
  });
  const before = { ...communicator.traffic };
  plan.apply(noise(lines * count));
  return {
    messages: communicator.traffic.messages - before.messages,
    bytes: communicator.traffic.bytes - before.bytes,
  };
}

/** The message that rank 0 gets when rank 1 is given something else. */
export function withFault(communicator, { options, spoil, method }) {
  const faulty = communicator.rank === 1;
  const f = noise(240).with(7, faulty && spoil ? Number.NaN : 0);
  try {
    derivative(f, { step: 1, shape: [4, 60], communicator, method, ...(faulty ? options : {}) });
  } catch (error) {
    return error.message;
  }
  return "no error";
}
