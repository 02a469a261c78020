import type { Box } from "./canvas.js";
import type { Stroke } from "./font.js";

/** Lines bound a mask if they put this part of the pixels that are in no doubt on the right side. */
const AGREEMENT = 0.99;

/** For each pixel of the box, whether an odd number of lines pass to its left. */
function crossingParity({ left, top, width, height }: Box, strokes: readonly Stroke[]): Uint8Array {
  const parity = new Uint8Array(width * height);
  for (const stroke of strokes) {
    for (let k = 2; k < stroke.length; k += 2) {
      const [x0, y0, x1, y1] = [
        stroke[k - 2] - left,
        stroke[k - 1] - top,
        stroke[k] - left,
        stroke[k + 1] - top,
      ];
      const end = Math.min(height, Math.ceil(Math.max(y0, y1) - 0.5));
      for (let row = Math.max(0, Math.ceil(Math.min(y0, y1) - 0.5)); row < end; row++) {
        const column = Math.max(0, Math.round(x0 + ((row + 0.5 - y0) * (x1 - x0)) / (y1 - y0)));
        if (column < width) parity[row * width + column] ^= 1;
      }
    }
  }
  for (let pixel = 0; pixel < parity.length; pixel++)
    if (pixel % width > 0) parity[pixel] ^= parity[pixel - 1];
  return parity;
}

/**
 * Which pixels are masked. A pixel between masked and unmasked nodes goes by its side of the drawn lines, when
 * those are the mask's boundary, so that the edge is smooth; otherwise it goes by its nearest node.
 */
export function pixelMask(
  values: Float64Array,
  [nx, ny]: readonly number[],
  box: Box,
  toNodes: (column: number, row: number) => [number, number],
  strokes: readonly Stroke[],
): (column: number, row: number) => boolean {
  if (!values.includes(Number.NaN)) return () => false;
  const at = (i: number, j: number): number =>
    Number(Number.isNaN(values[Math.max(0, Math.min(nx - 1, i)) * ny + Math.max(0, Math.min(ny - 1, j))]));
  const parity = crossingParity(box, strokes);
  const nearest = new Uint8Array(parity.length);
  const inDoubt = new Uint8Array(parity.length);
  let [sure, agreeing] = [0, 0];
  for (let pixel = 0; pixel < parity.length; pixel++) {
    const [u, v] = toNodes(pixel % box.width, Math.floor(pixel / box.width));
    const [i, j] = [Math.floor(u), Math.floor(v)];
    nearest[pixel] = at(Math.round(u), Math.round(v));
    inDoubt[pixel] = (at(i, j) + at(i + 1, j) + at(i, j + 1) + at(i + 1, j + 1)) % 4;
    if (inDoubt[pixel]) continue;
    sure++;
    if (parity[pixel] === nearest[pixel]) agreeing++;
  }
  const maskedSide = 2 * agreeing > sure ? 1 : 0;
  const isBounded = strokes.length > 0 && Math.max(agreeing, sure - agreeing) >= AGREEMENT * sure;
  return (column, row) => {
    const pixel = row * box.width + column;
    return isBounded && inDoubt[pixel] ? parity[pixel] === maskedSide : nearest[pixel] === 1;
  };
}
