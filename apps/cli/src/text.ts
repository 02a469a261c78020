import type { Complex } from "@trapezia/core";

/** With at most `digits` significant digits, and no zeros at the end. */
export function formatNumber(value: number, digits = 15): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e15) ? rounded.toExponential() : String(rounded);
}

export function formatComplex({ re, im }: Complex, digits = 15): string {
  return `${formatNumber(re, digits)} ${im < 0 ? "-" : "+"} ${formatNumber(Math.abs(im), digits)}i`;
}

export function formatPoint(point: ArrayLike<number>, digits = 10): string {
  return `(${Array.from(point, (x) => formatNumber(x, digits)).join(", ")})`;
}

/** Rows of cells as lines, with the columns lined up. */
export function alignColumns(rows: readonly (readonly string[])[]): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [c, cell] of row.entries())
      if (c + 1 < row.length) widths[c] = Math.max(widths[c] ?? 0, cell.length);
  }
  return rows.map((row) =>
    row
      .map((cell, c) => cell.padEnd(widths[c] ?? 0))
      .join("  ")
      .trimEnd(),
  );
}
