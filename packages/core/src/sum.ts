const STREAMS = 8;
/** Values read from each stream before the block's sum joins the total. */
const RUN = 16;

/** A running sum that carries its own rounding error (Knuth's two-sum). */
export class Accumulator {
  private high = 0;
  private low = 0;

  add(term: number): void {
    const sum = this.high + term;
    const part = sum - this.high;
    this.low += this.high - (sum - part) + (term - part);
    this.high = sum;
  }

  get value(): number {
    return Number.isFinite(this.high) ? this.high + this.low : this.high;
  }
}

/**
 * The sum of values[from..to), with an error of a few roundings of Σ|values| however long the array is.
 * Eight distant streams are read at once, which keeps the memory busy; blocks of 128 are joined exactly.
 */
export function accurateSum(values: Float64Array, from = 0, to = values.length): number {
  const total = new Accumulator();
  const gap = Math.floor((to - from) / (STREAMS * RUN)) * RUN;
  for (let start = from; start < from + gap; start += RUN) {
    let block = 0;
    for (let i = start; i < start + RUN; i++) {
      const first = values[i] + values[i + gap] + (values[i + 2 * gap] + values[i + 3 * gap]);
      const second = values[i + 4 * gap] + values[i + 5 * gap] + (values[i + 6 * gap] + values[i + 7 * gap]);
      block += first + second;
    }
    total.add(block);
  }
  for (let i = from + STREAMS * gap; i < to; i++) total.add(values[i]);
  return total.value;
}
