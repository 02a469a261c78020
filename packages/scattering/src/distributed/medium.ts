import { type ComplexArray, cAbs, type Grid, sampleComplex } from "@trapezia/core";
import type { Communicator } from "@trapezia/parallel";
import { largest, product } from "../box.js";
import { checkOrder, checkWavenumber } from "../green/weights.js";
import type { Medium, MediumOptions } from "../medium.js";
import {
  describeSmoothness,
  type Extreme,
  edgeExtreme,
  largestIndexSquared,
  resolutionWarnings,
  roughExtreme,
} from "../warnings.js";
import { type Cuts, checkDistributedGrid, collect, evenCuts, type Slab, scaled, slabOf } from "./slabs.js";

/** A medium whose `grid` is the whole one, and whose `potential` is this rank's slab. */
export interface SlabMedium extends Medium {
  communicator: Communicator;
  cuts: Cuts;
  slab: Slab;
  /** The largest potential on any rank. */
  peak: number;
}

function maximum(communicator: Communicator, value: number): number {
  const values = Float64Array.of(value);
  communicator.allReduce(values, "max");
  return values[0];
}

/** Ranks that disagree would otherwise give a plausible, wrong field, or wait for each other. */
export function checkAgreement(
  caller: string,
  communicator: Communicator,
  names: string,
  values: readonly number[],
): void {
  const both = Float64Array.from([...values, ...values.map((value) => -value)]);
  communicator.allReduce(both, "max");
  if (values.some((_, i) => both[i] !== -both[values.length + i])) {
    throw new RangeError(`${caller}: every rank must be given the same ${names}`);
  }
}

const numbersOf = ({ origin, step, shape }: Grid): number[] => [
  step,
  ...[0, 1, 2].flatMap((d) => [origin[d] ?? 0, shape[d] ?? 0]),
];

export function readSlabMedium(
  caller: string,
  communicator: Communicator,
  options: MediumOptions,
): SlabMedium {
  const grid = checkDistributedGrid(caller, options.grid, communicator);
  const k = checkWavenumber(caller, options.wavenumber, grid.step);
  const order = checkOrder(caller, options.order, grid.step, k);
  checkAgreement(caller, communicator, "grid, wavenumber and order", [
    ...numbersOf(grid),
    k.re,
    k.im,
    order === "spectral" ? 0 : order,
  ]);
  const slab = slabOf(grid, communicator);
  const { re, im } = sampleComplex(
    caller,
    `potential (rank ${communicator.rank}'s slab)`,
    options.potential,
    slab.grid,
  );
  const potential: ComplexArray =
    typeof options.potential === "function" ? { re, im } : { re: re.slice(), im: im.slice() };
  const cuts = evenCuts(grid.shape[0], communicator.size);
  return {
    grid,
    k,
    order,
    potential,
    communicator,
    cuts,
    slab,
    peak: maximum(communicator, largest(potential)),
  };
}

/** The test of roughness reads this many rows to each side. */
const HALO = 6;

/** The warnings of `mediumWarnings`, alike on every rank. */
export function slabWarnings({
  communicator,
  cuts,
  grid,
  k,
  order,
  potential,
  slab,
  peak,
}: SlabMedium): string[] {
  const { rank, size } = communicator;
  const { shape } = grid;
  const rowSize = product(shape.slice(1));
  const worst = ([value, index]: Extreme, firstRow: number): Extreme => {
    const all = communicator.allGather([value, index + firstRow * rowSize]);
    let best = 0;
    for (let at = 2; at < all.length; at += 2) if (all[at] > all[best]) best = at;
    return [all[best], all[best + 1]];
  };
  const widened = (r: number): [number, number] => [
    Math.max(0, cuts[r] - HALO),
    Math.min(shape[0], cuts[r + 1] + HALO),
  ];
  const [from, to] = widened(rank);
  const withHalo = collect(communicator, scaled(cuts, rowSize), potential, (r) => [
    widened(r)[0] * rowSize,
    widened(r)[1] * rowSize,
  ]);
  const edge = worst(edgeExtreme(slab.grid.shape, potential, [rank === 0, rank === size - 1]), slab.start);
  const rough = worst(roughExtreme(shape.with(0, to - from), withHalo), from);
  const shortest = cAbs(k) * Math.sqrt(maximum(communicator, largestIndexSquared(potential)));
  return [
    ...resolutionWarnings(grid, shortest, order),
    ...describeSmoothness("potential", grid, peak, edge, rough),
  ];
}

/** The warnings of the first rank that has any. */
export function shareWarnings(communicator: Communicator, warnings: readonly string[]): string[] {
  const text = JSON.stringify(warnings);
  const lengths = communicator.allGather([warnings.length > 0 ? text.length : 0]);
  const sender = lengths.findIndex((length) => length > 0);
  if (sender < 0) return [];
  const codes = new Float64Array(lengths[sender]).map((_, i) =>
    sender === communicator.rank ? text.charCodeAt(i) : 0,
  );
  communicator.allReduce(codes);
  return JSON.parse(String.fromCharCode(...codes));
}
