// The few vector operations that the Krylov methods need, fused so that each makes one pass over memory.
import { type Complex, type ComplexArray, describe, toFloat64 } from "@trapezia/core";

/** Σ conj(x)·y, and with it Σ|y|², which costs nothing more once y is loaded. */
export interface Sums extends Complex {
  square: number;
}

export interface VectorKind<V> {
  /** Checks a user's vector. */
  read(caller: string, name: string, value: unknown, length?: number): V;
  create(allocate: () => Float64Array): V;
  parts(vector: V): Float64Array[];
  dot(x: V, y: V): Sums;
  /** y += a·x; returns dot(probe, y). */
  update(y: V, a: Complex, x: V, probe: V): Sums;
  /** out = x + a·y + b·z; `out` may be any of the three. */
  combine(out: V, x: V, a: Complex, y: V, b: Complex, z: V): void;
}

export const realVectors: VectorKind<Float64Array> = {
  read: (caller, name, value, length) => toFloat64(caller, name, value, length),
  create: (allocate) => allocate(),
  parts: (vector) => [vector],
  dot(x, y) {
    let sum = 0;
    let square = 0;
    for (let i = 0; i < x.length; i++) {
      sum += x[i] * y[i];
      square += y[i] * y[i];
    }
    return { re: sum, im: 0, square };
  },
  update(y, { re: a }, x, probe) {
    let sum = 0;
    let square = 0;
    for (let i = 0; i < x.length; i++) {
      y[i] += a * x[i];
      sum += probe[i] * y[i];
      square += y[i] * y[i];
    }
    return { re: sum, im: 0, square };
  },
  combine(out, x, { re: a }, y, { re: b }, z) {
    for (let i = 0; i < x.length; i++) out[i] = x[i] + a * y[i] + b * z[i];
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
  dot({ re: xr, im: xi }, { re: yr, im: yi }) {
    let re = 0;
    let im = 0;
    let square = 0;
    for (let i = 0, n = xr.length; i < n; i++) {
      const u = yr[i];
      const v = yi[i];
      re += xr[i] * u + xi[i] * v;
      im += xr[i] * v - xi[i] * u;
      square += u * u + v * v;
    }
    return { re, im, square };
  },
  update({ re: yr, im: yi }, { re: ar, im: ai }, { re: xr, im: xi }, { re: pr, im: pi }) {
    let re = 0;
    let im = 0;
    let square = 0;
    for (let i = 0, n = xr.length; i < n; i++) {
      const u = yr[i] + (ar * xr[i] - ai * xi[i]);
      const v = yi[i] + (ar * xi[i] + ai * xr[i]);
      yr[i] = u;
      yi[i] = v;
      re += pr[i] * u + pi[i] * v;
      im += pr[i] * v - pi[i] * u;
      square += u * u + v * v;
    }
    return { re, im, square };
  },
  combine(
    { re, im },
    { re: xr, im: xi },
    { re: ar, im: ai },
    { re: yr, im: yi },
    { re: br, im: bi },
    { re: zr, im: zi },
  ) {
    for (let i = 0, n = xr.length; i < n; i++) {
      const u = xr[i] + (ar * yr[i] - ai * yi[i]) + (br * zr[i] - bi * zi[i]);
      im[i] = xi[i] + (ar * yi[i] + ai * yr[i]) + (br * zi[i] + bi * zr[i]);
      re[i] = u;
    }
  },
};

/** Vectors of one kind and length, which may be spread over several processes. */
export class Space<V> {
  constructor(
    readonly kind: VectorKind<V>,
    private readonly allocate: () => Float64Array,
    private readonly reduce?: (partialSums: Float64Array) => void,
  ) {}

  /** The sum of `local` over the processes. */
  total(local: Sums): Sums {
    if (!this.reduce) return local;
    const sums = Float64Array.of(local.re, local.im, local.square);
    this.reduce(sums);
    return { re: sums[0], im: sums[1], square: sums[2] };
  }

  create(): V {
    return this.kind.create(this.allocate);
  }

  dot(x: V, y: V): Sums {
    return this.total(this.kind.dot(x, y));
  }

  norm(x: V): number {
    return Math.sqrt(this.dot(x, x).re);
  }

  /** y += a·x; returns dot(probe, y). */
  update(y: V, a: Complex, x: V, probe: V): Sums {
    return this.total(this.kind.update(y, a, x, probe));
  }

  /** out = factor·x. */
  scale(out: V, factor: number, x: V): void {
    const sources = this.kind.parts(x);
    this.kind.parts(out).forEach((target, part) => {
      const source = sources[part];
      for (let i = 0; i < target.length; i++) target[i] = factor * source[i];
    });
  }

  clear(x: V): void {
    for (const part of this.kind.parts(x)) part.fill(0);
  }
}
