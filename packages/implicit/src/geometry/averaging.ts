export const AVERAGING_KERNELS = ["smooth", "bump", "cosine", "hat"] as const;

/** The weight δ(d) with which the parallel surfaces of the tube are averaged. */
export type Averaging = (typeof AVERAGING_KERNELS)[number];

function profile(kind: Averaging, width: number): (t: number) => number {
  if (kind === "hat") return (t) => 1 - Math.abs(t);
  if (kind === "cosine") return (t) => 1 + Math.cos(Math.PI * t);
  if (kind === "bump") return (t) => Math.exp(2 / (t * t - 1));
  // The trapezoidal rule errs by the kernel's spectrum at 2π per step and beyond. That of exp(β(√(1 − t²) − 1))
  // has fallen to e^(−β) at β/width (Barnett, Magland and af Klinteberg, 2019), so each step of width gains
  // 2.6 digits. Past β = 38 only rounding is left.
  const beta = Math.min(38, 0.96 * 2 * Math.PI * width);
  return (t) => Math.exp(beta * (Math.sqrt(1 - t * t) - 1)) - Math.exp(-beta);
}

/** δ(d), supported on |d| < width (in steps), with unit integral. */
export function averagingKernel(kind: Averaging, width: number): (distance: number) => number {
  const shape = profile(kind, width);
  // The trapezoidal rule is exact for the hat and the cosine, and reaches rounding on the others.
  const panels = 4096;
  let mass = 0;
  for (let i = 1 - panels; i < panels; i++) mass += (shape(i / panels) * width) / panels;
  return (distance) => (Math.abs(distance) < width ? shape(distance / width) / mass : 0);
}
