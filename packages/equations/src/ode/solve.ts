import {
  checkAllFinite,
  checkFinite,
  checkInteger,
  checkOptions,
  checkpoint,
  describe,
  type RunOptions,
  toFloat64,
} from "@trapezia/core";
import { beside, evaluate, largest, readPoints } from "../arguments.js";
import { Interpolator } from "../interpolation.js";
import { Monitor, short } from "./monitor.js";
import { type OdeScheme, odeScheme } from "./stretch.js";

const CALLER = "solveLinearOde";
/** The nodes and the solution then take 1.6 GB. */
const MAX_CELLS = 100_000_000;
/** A longer zone is solved in stretches, whose bands stay in the cache. Each join costs one local error. */
const STRETCH = 2048;

/** A constant, a function of x, or one sample for each node. */
export type Coefficient = number | ((x: number) => number) | ArrayLike<number>;

export interface LinearOdeOptions extends Omit<RunOptions, "threads"> {
  p: Coefficient;
  /** Default 0. */
  q?: Coefficient;
  /** y at the first point of `interval`. */
  initial: number;
  /** [a, b], or [a, …, b] with the joins of the zones between. It may run leftwards. */
  interval: ArrayLike<number>;
  /** The number of equal steps in every zone, or one number for each zone. Default 256. */
  cells?: number | ArrayLike<number>;
  /** 4, 6 or 8 (the default). */
  order?: number;
}

export interface LinearOdeSolution {
  /** The nodes, with each join listed once, and the solution at them. */
  x: Float64Array;
  values: Float64Array;
  /** The solution at any points of the interval, to the same order. */
  at(points: ArrayLike<number>): Float64Array;
  order: number;
  warnings: string[];
}

interface Zone {
  from: number;
  to: number;
  cells: number;
  /** The index of its first node. */
  start: number;
}

function readZones({ interval, cells = 256 }: LinearOdeOptions, { order, minCells }: OdeScheme): Zone[] {
  const ends = toFloat64(CALLER, "interval", interval);
  checkAllFinite(CALLER, "interval", ends);
  const direction = Math.sign(ends[1] - ends[0]);
  const advances = (x: number, i: number): boolean =>
    (x - ends[i]) * direction > 0 && Number.isFinite(x - ends[i]);
  if (ends.length < 2 || !ends.subarray(1).every(advances)) {
    throw new RangeError(
      `${CALLER}: interval must be two or more points that rise or fall throughout, got ${describe(interval)}`,
    );
  }
  const counts = typeof cells === "number" ? undefined : toFloat64(CALLER, "cells", cells, ends.length - 1);
  let total = 0;
  const zones = Array.from(ends.subarray(1), (to, z) => {
    const name = `cells${counts ? `[${z}]` : ""} at order ${order}`;
    const zone = {
      from: ends[z],
      to,
      cells: checkInteger(CALLER, name, counts?.[z] ?? cells, minCells),
      start: total,
    };
    total += zone.cells;
    return zone;
  });
  if (total > MAX_CELLS)
    throw new RangeError(`${CALLER}: cells must total at most ${MAX_CELLS}, got ${total}`);
  return zones;
}

type Sampler = (zone: Zone, first: number, count: number) => Float64Array;

function sampler(name: string, coefficient: Coefficient, x: Float64Array): Sampler {
  if (typeof coefficient === "function") {
    return ({ from, to, start, cells }, first, count) => {
      const samples = x.slice(first, first + count);
      // A join is sampled from within each zone, so that a coefficient may jump there.
      if (first === start && first > 0) samples[0] = beside(from, Math.sign(to - from));
      const last = first + count - 1;
      if (last === start + cells && last < x.length - 1)
        samples[count - 1] = beside(to, Math.sign(from - to));
      for (let i = 0; i < count; i++) samples[i] = evaluate(CALLER, name, coefficient, samples[i]);
      return samples;
    };
  }
  if (typeof coefficient !== "object") {
    checkFinite(CALLER, name, coefficient);
    return (_zone, _first, count) => new Float64Array(count).fill(coefficient);
  }
  const samples = toFloat64(CALLER, name, coefficient, x.length);
  checkAllFinite(CALLER, name, samples);
  return (_zone, first, count) => samples.subarray(first, first + count);
}

function interpolate(zones: Zone[], values: Float64Array, order: number): LinearOdeSolution["at"] {
  const interpolator = new Interpolator(
    zones.reduce((least, zone) => Math.min(least, zone.cells + 1), order),
  );
  const direction = Math.sign(zones[0].to - zones[0].from);
  return (points) =>
    readPoints(points, zones[0].from, zones[zones.length - 1].to).map((x) => {
      let z = 0;
      for (let high = zones.length - 1; z < high; ) {
        const middle = (z + high) >> 1;
        if ((x - zones[middle].to) * direction > 0) z = middle + 1;
        else high = middle;
      }
      const { from, to, cells, start } = zones[z];
      return interpolator.value(
        values.subarray(start, start + cells + 1),
        ((x - from) / (to - from)) * cells,
      );
    });
}

/**
 * Solves y′ + p(x) y = q(x) from y(a) = `initial` by compact integration, in linear time and memory.
 *
 * Each zone has its own step, so a stiff layer can have a fine zone and the rest a coarse one, where hp may be
 * far above 1. The layer must have died away by the join: the scheme does not damp what it cannot resolve, and
 * warns of it.
 *
 * @see Llorente & Pascau, "Compact Integration Rules as a quadrature method with some applications", section 5.3.
 * @example solveLinearOde({ p: 1000, q: Math.cos, initial: 1, interval: [0, 0.03, 4], cells: 200 })
 */
export function solveLinearOde(options: LinearOdeOptions): LinearOdeSolution {
  checkOptions(CALLER, options, ["p", "q", "initial", "interval", "cells", "order", "onProgress", "signal"]);
  const { order: wanted = 8, q: source = 0 } = options;
  const scheme = odeScheme(Math.max(4, checkInteger(CALLER, "order", wanted, 1, 8) + (wanted % 2)));
  const { order } = scheme;
  const initial = checkFinite(CALLER, "initial", options.initial);
  const zones = readZones(options, scheme);
  const x = new Float64Array(zones.reduce((sum, zone) => sum + zone.cells, 1));
  for (const { from, to, cells, start } of zones) {
    for (let i = 0; i < cells; i++) x[start + i] = from + (to - from) * (i / cells);
    x[start + cells] = to;
  }
  const sampleP = sampler("p", options.p, x);
  const sampleQ = sampler("q", source, x);
  const values = new Float64Array(x.length);
  values[0] = initial;

  let carried = 0;
  const monitors = zones.map((zone) => {
    const step = (zone.to - zone.from) / zone.cells;
    const stretches = Math.ceil(zone.cells / STRETCH);
    const monitor = new Monitor(order, step, carried);
    for (let s = 1, first = zone.start; s <= stretches; s++) {
      checkpoint(options, { stage: "solve", fraction: first / x.length });
      const last = zone.start + Math.round((zone.cells * s) / stretches);
      const p = sampleP(zone, first, last - first + 1);
      const q = sampleQ(zone, first, last - first + 1);
      try {
        scheme.solve(values.subarray(first, last + 1), p, q, step);
      } catch (cause) {
        throw new RangeError(
          `${CALLER}: the system is singular or its solution overflows from x = ${short(x[first])} to ${short(x[last])}, ` +
            `where step·|p| reaches ${short(Math.abs(step) * largest(p))}; use more cells or a shorter interval`,
          { cause },
        );
      }
      monitor.watch(x.subarray(first, last + 1), values.subarray(first, last + 1), p);
      first = last;
    }
    carried = monitor.carried;
    return monitor;
  });

  const scale = largest(values);
  const warnings = zones.flatMap(({ from, to, cells }, z) =>
    monitors[z].warnings(`the ${cells} cells from ${short(from)} to ${short(to)}`, scale),
  );
  return { x, values, at: interpolate(zones, values, order), order, warnings };
}
