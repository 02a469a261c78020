export interface Complex {
  re: number;
  im: number;
}

export interface ComplexArray {
  re: Float64Array;
  im: Float64Array;
}

/**
 * Node (i, j, …) lies at origin + step·(i, j, …). Values on a grid are flat and row-major, as in NumPy:
 * in two dimensions the index is i·shape[1] + j.
 */
export interface Grid {
  origin: readonly number[];
  step: number;
  shape: readonly number[];
}

/** Coordinate tuples, or the same coordinates packed point after point. */
export type Points = readonly (readonly number[])[] | Float64Array;

/** Samples on a grid, or a function of the coordinates. */
export type RealField = ArrayLike<number> | ((...x: number[]) => number);

export type Field = RealField | ComplexArray | ((...x: number[]) => Complex);

/** How a function behaves at a point: smoothly, like log x, or like x^power. */
export type Singularity = "smooth" | "log" | { power: number };

export interface Progress {
  /** What is being done, such as "set-up" or "solve". */
  stage: string;
  /** An estimate of the part of this stage that is done, from 0 to 1. */
  fraction: number;
  iteration?: number;
  residual?: number;
}

/**
 * An `AbortSignal`, or anything of its shape. Calls are synchronous, so it is set from `onProgress`, or is a
 * getter that reads a clock or a flag in shared memory.
 */
export interface Signal {
  readonly aborted: boolean;
  readonly reason?: unknown;
}

/** The options that every long call takes. */
export interface RunOptions {
  onProgress?: (progress: Progress) => void;
  /** Once this is aborted, the call throws its reason. */
  signal?: Signal;
  /** The most threads to use. Default: the cores, when the job is large enough to gain. */
  threads?: number;
}
