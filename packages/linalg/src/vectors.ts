// The few vector operations that the Krylov methods need, fused so that each makes one pass over memory.
import { type Complex, type ComplexArray, describe, toFloat64 } from "@trapezia/core";

/** Σ conj(x)·y, and with it Σ|y|², which costs nothing more once y is loaded. */
export interface Sums extends Complex {
  square: number;
}

/** The operations act on the entries from `from` up to `to`. */
export interface VectorKind<V> {
  /** Checks a user's vector. */
  read(caller: string, name: string, value: unknown, length?: number): V;
  create(allocate: () => Float64Array): V;
  parts(vector: V): Float64Array[];
  dot(from: number, to: number, x: V, y: V): Sums;
  /** y += a·x; returns dot(probe, y). */
  update(from: number, to: number, y: V, a: Complex, x: V, probe: V): Sums;
  /** out = x + a·y + b·z; `out` may be any of the three. */
  combine(from: number, to: number, out: V, x: V, a: Complex, y: V, b: Complex, z: V): void;
}

export const realVectors: VectorKind<Float64Array> = {
  read: (caller, name, value, length) => toFloat64(caller, name, value, length),
  create: (allocate) => allocate(),
  parts: (vector) => [vector],
  dot(from, to, x, y) {
    let sum = 0;
    let square = 0;
    for (let i = from; i < to; i++) {
      sum += x[i] * y[i];
      square += y[i] * y[i];
    }
    return { re: sum, im: 0, square };
  },
  update(from, to, y, { re: a }, x, probe) {
    let sum = 0;
    let square = 0;
    for (let i = from; i < to; i++) {
      y[i] += a * x[i];
      sum += probe[i] * y[i];
      square += y[i] * y[i];
    }
    return { re: sum, im: 0, square };
  },
  combine(from, to, out, x, { re: a }, y, { re: b }, z) {
    for (let i = from; i < to; i++) out[i] = x[i] + a * y[i] + b * z[i];
  },
};

export const complexVectors: VectorKind<ComplexArray> = {
  read(caller, name, value, length) {
    if (typeof value !== "object" || value === null || !("re" in value && "im" in value)) {
      throw new TypeError(`${caller}: ${name} must be { re, im }, got ${describe(value)}`);
    }
    const re = toFloat64(caller, `${name}.re`, value.re, length);
    return { re, im: toFloat64(caller, `${name}.im`, value.im, re.length) };
  },
  create: (allocate) => ({ re: allocate(), im: allocate() }),
  parts: ({ re, im }) => [re, im],
  dot(from, to, { re: xr, im: xi }, { re: yr, im: yi }) {
    let re = 0;
    let im = 0;
    let square = 0;
    for (let i = from; i < to; i++) {
      const p = xr[i];
      const q = xi[i];
      const u = yr[i];
      const v = yi[i];
      re += p * u + q * v;
      im += p * v - q * u;
      square += u * u + v * v;
    }
    return { re, im, square };
  },
  update(from, to, { re: yr, im: yi }, a, { re: xr, im: xi }, { re: pr, im: pi }) {
    const { re: ar, im: ai } = a;
    let re = 0;
    let im = 0;
    let square = 0;
    for (let i = from; i < to; i++) {
      const p = xr[i];
      const q = xi[i];
      const u = yr[i] + (ar * p - ai * q);
      const v = yi[i] + (ar * q + ai * p);
      yr[i] = u;
      yi[i] = v;
      const c = pr[i];
      const d = pi[i];
      re += c * u + d * v;
      im += c * v - d * u;
      square += u * u + v * v;
    }
    return { re, im, square };
  },
  combine(from, to, { re, im }, { re: xr, im: xi }, a, { re: yr, im: yi }, b, { re: zr, im: zi }) {
    const { re: ar, im: ai } = a;
    const { re: br, im: bi } = b;
    for (let i = from; i < to; i++) {
      const p = yr[i];
      const q = yi[i];
      const c = zr[i];
      const d = zi[i];
      re[i] = xr[i] + (ar * p - ai * q) + (br * c - bi * d);
      im[i] = xi[i] + (ar * q + ai * p) + (br * d + bi * c);
    }
  },
};
