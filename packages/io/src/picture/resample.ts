import type { Stroke } from "./font.js";

/** Catmull-Rom interpolation between b and c. */
const cubic = (a: number, b: number, c: number, d: number, t: number): number =>
  b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));

/**
 * The value to show at fractional node indices (u, v), when a pixel spans `span` nodes. Enlarging is bicubic, so
 * that a wave of six nodes a wavelength looks like one; reducing averages, so that fine waves make no moiré.
 * The field is carried a little way into its mask, so that the caller can choose where the mask begins.
 */
export function fieldSampler(
  values: Float64Array,
  [nx, ny]: readonly number[],
  span: number,
): (u: number, v: number) => number {
  const at = (i: number, j: number): number =>
    values[Math.max(0, Math.min(nx - 1, i)) * ny + Math.max(0, Math.min(ny - 1, j))];

  /** The mean of the unmasked nodes within `reach` of a point, weighted by a tent. */
  const mean = (u: number, v: number, reach: number): number => {
    let sum = 0;
    let total = 0;
    for (let i = Math.ceil(u - reach); i < u + reach; i++) {
      for (let j = Math.ceil(v - reach); j < v + reach; j++) {
        const weight = (reach - Math.abs(i - u)) * (reach - Math.abs(j - v));
        if (weight <= 0 || Number.isNaN(at(i, j))) continue;
        sum += weight * at(i, j);
        total += weight;
      }
    }
    return sum / total;
  };

  const along = (i: number, j: number, t: number): number =>
    cubic(at(i, j - 1), at(i, j), at(i, j + 1), at(i, j + 2), t);
  return (u, v) => {
    const nearest = at(Math.round(u), Math.round(v));
    if (!Number.isFinite(nearest)) return Number.isNaN(nearest) ? mean(u, v, Math.max(span, 1.5)) : nearest;
    if (span > 1) return mean(u, v, span);
    const i = Math.floor(u);
    const j = Math.floor(v);
    const t = v - j;
    const value = cubic(along(i - 1, j, t), along(i, j, t), along(i + 1, j, t), along(i + 2, j, t), u - i);
    return Number.isNaN(value) ? mean(u, v, 1) : value;
  };
}

/** The segments of a level line, in node indices, by marching squares. */
export function levelLine(values: Float64Array, [nx, ny]: readonly number[], level: number): Stroke[] {
  const segments: Stroke[] = [];
  const crossings: number[] = [];
  const cross = (i: number, j: number, di: number, dj: number): void => {
    const a = values[i * ny + j] - level;
    const b = values[(i + di) * ny + j + dj] - level;
    if ((a < 0 && b >= 0) || (a >= 0 && b < 0))
      crossings.push(i + (di * a) / (a - b), j + (dj * a) / (a - b));
  };
  for (let i = 0; i + 1 < nx; i++) {
    for (let j = 0; j + 1 < ny; j++) {
      cross(i, j, 1, 0);
      cross(i + 1, j, 0, 1);
      cross(i, j + 1, 1, 0);
      cross(i, j, 0, 1);
      while (crossings.length > 0) segments.push(crossings.splice(0, 4));
    }
  }
  return segments;
}
