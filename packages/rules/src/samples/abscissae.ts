// What kind of grid a list of abscissae is: uniform, perhaps but for rounding; smoothly stretched; or irregular.
import { checkAllFinite, checkFinite, toFloat64 } from "@trapezia/core";

export interface UniformAbscissae {
  kind: "uniform";
  step: number;
  /** The relative error that rounded end points may have left in the step. */
  doubt: number;
  warnings: string[];
}

export interface UnevenAbscissae {
  kind: "uneven";
  x: Float64Array;
  /** How far rounding may have moved an abscissa. */
  blur: number;
}

export interface SpacingOptions {
  /** The spacing of equispaced samples; negative for descending abscissae. */
  step?: number;
  /** The abscissae, strictly ascending or descending. Give this or `step`. */
  x?: ArrayLike<number>;
}

/** The unit of the last decimal that a number prints with. */
function lastPlace(value: number): number {
  const [digits, exponent] = Math.abs(value).toExponential().split("e");
  return 10 ** (Number(exponent) - Math.max(digits.length - 2, 0));
}

/** The unit to which the largest abscissae were rounded: in decimals, significant digits or single precision. */
function roundingUnit(x: Float64Array, largest: number): number {
  // Short runs from all over the list: every third value of thirds, say, would look rounder than the rest.
  const probes = Array.from({ length: Math.min(x.length, 160) }, (_, k) =>
    x.length <= 160 ? x[k] : x[Math.round(((k >> 3) * (x.length - 8)) / 19) + (k & 7)],
  ).filter((value) => value !== 0);
  const decade = (value: number): number => 10 ** Math.floor(Math.log10(Math.abs(value)));
  const significant = Math.min(...probes.map((value) => lastPlace(value) / decade(value)));
  const printed = Math.max(Math.min(...probes.map(lastPlace)), significant * decade(largest * (1 - 1e-12)));
  const single = probes.every((value) => Math.fround(value) === value);
  return single ? Math.max(printed, 2 ** -22 * largest) : printed;
}

/** Rounding to a unit above this part of the step is taken as such only on more evidence, and with a warning. */
const COARSE = 1 / 50;
/** The greatest chance that abscissae which are really uneven pass for rounded ones. */
const COINCIDENCE = 5e-3;

/** Whether rounding to `unit` is the likely cause of a departure by `worst` from the line between the ends. */
function isRounding(x: Float64Array, step: number, worst: number, unit: number): boolean {
  const part = unit / Math.abs(step);
  if (part > 0.5 || part ** (x.length - 2) > COINCIDENCE) return false;
  if (worst <= 0.5000001 * unit) return true;
  // Rounded ends allow twice as much. But one odd step among equal ones is meant; rounding makes many.
  let changes = 0;
  for (let j = 2; j < x.length && changes < 4; j++) {
    if (Math.abs(x[j] - 2 * x[j - 1] + x[j - 2]) > unit / 2) changes++;
  }
  return worst < 0.9999999 * unit && (part <= COARSE || changes >= 4);
}

function checkMonotonic(caller: string, x: Float64Array): void {
  const sign = Math.sign(x[1] - x[0]);
  for (let j = 1; j < x.length; j++) {
    if (!((x[j] - x[j - 1]) * sign > 0)) {
      throw new RangeError(
        `${caller}: x must be strictly ascending or descending, got x[${j - 1}] = ${x[j - 1]} and then x[${j}] = ${x[j]}`,
      );
    }
  }
}

/** The furthest that x strays from the line through its first value; NaN if a value is. */
function departure(x: Float64Array, step: number): number {
  const origin = x[0];
  let worst = 0;
  for (let j = 1; j < x.length; j++) {
    const gap = Math.abs(x[j] - origin - j * step);
    if (gap > worst) worst = gap;
    else if (Number.isNaN(gap)) return gap;
  }
  return worst;
}

function classify(caller: string, x: Float64Array): UniformAbscissae | UnevenAbscissae {
  const last = x.length - 1;
  const origin = x[0];
  const step = (x[last] - origin) / last;
  const worst = departure(x, step);
  if (!Number.isFinite(worst + step)) {
    checkAllFinite(caller, "x", x);
    throw new RangeError(
      `${caller}: x must span a length that a double can hold, got ${origin} to ${x[last]}`,
    );
  }
  if (!(worst < Math.abs(step) / 2)) checkMonotonic(caller, x);
  const largest = Math.max(Math.abs(origin), Math.abs(x[last]));
  const ulp = Number.EPSILON * largest;
  // Adding the step again and again drifts by up to half a unit each time, but jitter must not pass for that.
  if (worst <= Math.max(2 * ulp, Math.min((last * ulp) / 2, 1e-4 * Math.abs(step)))) {
    return { kind: "uniform", step, doubt: 0, warnings: [] };
  }
  const unit = roundingUnit(x, largest);
  if (!isRounding(x, step, worst, unit + 4 * ulp)) {
    const finest = Math.min(Math.abs(x[1] - origin), Math.abs(x[last] - x[last - 1]));
    // Whole numbers and the like are exact, and must not be explained away as a blurred smooth grid.
    return { kind: "uneven", x, blur: ulp + (unit < COARSE * finest ? unit / 2 : 0) };
  }
  // An end that is printed shorter than the rest, such as 0 or 1, is exact.
  const roundedEnds = [origin, x[last]].filter((end) => end !== 0 && lastPlace(end) < 50 * unit).length;
  const coarse = `x is taken as equispaced with step ${step}, rounded to ${Number(unit.toPrecision(1))}`;
  return {
    kind: "uniform",
    step,
    doubt: (roundedEnds * unit) / Math.abs(2 * last * step),
    warnings: unit > COARSE * Math.abs(step) ? [coarse] : [],
  };
}

/** The abscissae of `count` samples, from exactly one of `step` and `x`. */
export function readAbscissae(
  caller: string,
  count: number,
  { step, x }: SpacingOptions,
): UniformAbscissae | UnevenAbscissae {
  if ((step === undefined) === (x === undefined)) {
    throw new TypeError(`${caller}: give either step, for equispaced samples, or their abscissae x`);
  }
  if (x === undefined) {
    if (checkFinite(caller, "step", step) === 0)
      throw new RangeError(`${caller}: step must be nonzero, got 0`);
    return { kind: "uniform", step: step as number, doubt: 0, warnings: [] };
  }
  const values = toFloat64(caller, "x", x, count);
  if (count > 1) return classify(caller, values);
  checkAllFinite(caller, "x", values);
  return { kind: "uniform", step: 1, doubt: 0, warnings: [] };
}

/** The error for a method that needs equispaced samples: it names the step that differs most from its neighbour. */
export function refuseUneven(caller: string, method: string, x: Float64Array): never {
  const change = (j: number): number => Math.abs(x[j + 1] - 2 * x[j] + x[j - 1]);
  let at = 1;
  for (let j = 2; j < x.length - 1; j++) if (change(j) > change(at)) at = j;
  const [before, after] = [x[at] - x[at - 1], x[at + 1] - x[at]].map((step) => Number(step.toPrecision(10)));
  throw new RangeError(
    `${caller}: method "${method}" needs ${method === "mapped" ? "smoothly spaced" : "equispaced"} x, but the spacing is uneven: ` +
      `at x[${at}] = ${x[at]} the step changes from ${before} to ${after}`,
  );
}
