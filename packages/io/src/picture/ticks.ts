export interface Tick {
  /** From 0 at the low end of the axis to 1 at the high end. */
  place: number;
  label: string;
}

/** At most about `count` round values between `low` and `high`: multiples of 1, 2 or 5 times a power of ten. */
export function ticks(low: number, high: number, count: number): Tick[] {
  const rough = high / count - low / count;
  const decade = Math.floor(Math.log10(rough));
  const multiple = [1, 2, 5, 10].find((m) => m * 10 ** decade >= rough * (1 - 1e-9)) ?? 10;
  const step = multiple * 10 ** decade;
  const last = multiple === 10 ? decade + 1 : decade;
  const largest = Math.max(-low, high);
  const isPlain = largest >= 1e-3 && largest < 1e6;
  const first = Math.ceil(low / step - 1e-9);
  const total = Math.min(count + 1, Math.floor(high / step + 1e-9) - first + 1);
  return Array.from({ length: total }, (_, k) => {
    const value = (first + k) * step;
    const digits = Math.min(15, Math.max(0, Math.floor(Math.log10(largest)) - last));
    const text = isPlain ? value.toFixed(Math.min(15, Math.max(0, -last))) : value.toExponential(digits);
    const label = value === 0 ? "0" : text.replace("e+", "e").replaceAll("-", "−");
    return { place: (value / 2 - low / 2) / (high / 2 - low / 2), label };
  });
}
