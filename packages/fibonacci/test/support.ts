import { readFileSync } from "node:fs";

interface Reference {
  spans: number[];
  grids: {
    staggered: boolean;
    spirals: number;
    moments: number[][];
    weights: Record<string, number[]>;
    rmsError: Record<string, number[]>;
  }[];
  highMoments: { staggered: boolean; degree: number; harmonic: number; re: number; im: number }[];
  staggeredOrder12: number[];
  longitudes: number[][];
}

export const reference: Reference = JSON.parse(
  readFileSync(new URL("fixtures/reference.json", import.meta.url), "utf8"),
);

export const maxDifference = (a: ArrayLike<number>, b: ArrayLike<number>): number =>
  a.length === b.length ? Math.max(0, ...Array.from(a, (value, i) => Math.abs(value - b[i]))) : Number.NaN;

export const pointOf = (points: Float64Array, i: number): number[] => [...points.subarray(3 * i, 3 * i + 3)];

export const dot = (a: number[], b: number[]): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** The root mean square of `error` over twelve directions spread over the sphere. */
export function rmsOverDirections(error: (u: number[]) => number): number {
  const errors = Array.from({ length: 12 }, (_, i) => {
    const z = (2 * i - 11) / 12;
    const axial = Math.sqrt(1 - z * z);
    return error([axial * Math.cos(2.4 * i + 0.3), axial * Math.sin(2.4 * i + 0.3), z]);
  });
  return Math.hypot(...errors) / Math.sqrt(12);
}

/** The order in the spacing, from the errors at two counts. */
export const observedOrder = (error: (count: number) => number, coarse: number, fine: number): number =>
  (2 * Math.log(error(coarse) / error(fine))) / Math.log(fine / coarse);
