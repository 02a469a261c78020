import { distance } from "../geometry/vectors.js";
import { gaussRule } from "./gauss.js";
import { enclose, PANEL, type Panels } from "./panels.js";
import type { Collector } from "./sources.js";

/** Enough halvings for the nearest target allowed, on the most uneven cells. */
const MAX_DEPTH = 48;

/** The records of one half of a panel, cut across its first axis (`along` = n) or its second (1). */
function halve(
  records: Float64Array,
  stride: number,
  matrix: Float64Array,
  along: number,
  out: Float64Array,
): void {
  const n = PANEL[3].nodes;
  const across = along === 1 ? n : 1;
  for (let line = 0; line < n; line++) {
    const start = line * across * stride;
    for (let i = 0; i < n; i++) {
      const to = start + i * along * stride;
      for (let c = 0; c < stride - 1; c++) {
        let sum = 0;
        for (let j = 0; j < n; j++) sum += matrix[i * n + j] * records[start + j * along * stride + c];
        out[to + c] = sum;
      }
      out[to + stride - 1] = records[to + stride - 1] / 2;
    }
  }
}

/** Adds the integrals over these panels, halving each along its longer side until the target is clear of the pieces. */
export function addNearSurface(
  { size, records }: Panels,
  near: readonly number[],
  collector: Collector,
): void {
  const { stride, target } = collector;
  const { nodes: n, clear } = PANEL[3];
  const { halves } = gaussRule(n);
  const centre = new Float64Array(3);
  const scratch: Float64Array[] = [];
  const add = (panel: Float64Array, depth: number): void => {
    const radius = enclose(3, panel, stride, 0, size, centre, 0);
    if (distance(3, centre, 0, target, 0) > clear * radius || depth === MAX_DEPTH) {
      collector.add(panel, 0, size, 1);
      return;
    }
    const side = (corner: number): number => distance(3, panel, 0, panel.subarray(corner * stride), 0);
    const along = side(n * (n - 1)) > side(n - 1) ? n : 1;
    scratch[depth] ??= new Float64Array(panel.length);
    for (const matrix of halves) {
      halve(panel, stride, matrix, along, scratch[depth]);
      add(scratch[depth], depth + 1);
    }
  };
  for (const panel of near) add(records.subarray(panel * size * stride, (panel + 1) * size * stride), 0);
}
