/** Writes e^(−2πi·k/n) at table[at] and table[at + 1], for 0 ≤ k < n. The angle is reduced exactly to an eighth of a turn. */
export function writeRoot(table: Float64Array, at: number, k: number, n: number): void {
  const quarters = Math.round((4 * k) / n);
  const angle = (Math.PI * (4 * k - quarters * n)) / (2 * n);
  const c = Math.cos(angle);
  const s = Math.sin(angle);
  const sign = quarters & 2 ? -1 : 1;
  table[at] = sign * (quarters & 1 ? -s : c);
  table[at + 1] = -sign * (quarters & 1 ? c : s);
}
