import { encode } from "fast-png";
import { type Stroke, typeset } from "./font.js";

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export interface TextStyle {
  /** The height of a capital, in pixels. */
  size: number;
  /** The part of the text that lies before the anchor: 0, ½ or 1. */
  align: number;
  /** Reading upwards. */
  isTurned?: boolean;
  /** The text is set smaller, and then cut, to keep within this. */
  maxWidth?: number;
}

const INK = 30;
/** Below this, text cannot be read. */
const MIN_SIZE = 9;

/** A white RGB picture, with anti-aliased lines and text. Pixel (0, 0) covers the unit square at the top left. */
export class Canvas {
  readonly rgb: Uint8Array;
  /** Coverage is gathered first and inked once, so that joints come out no darker than lines. */
  private readonly coverage = new Map<number, number>();

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.rgb = new Uint8Array(3 * width * height).fill(255);
  }

  /** Gives each pixel of a box the colour that starts at `indexAt(column, row)` in `colours`. */
  fill(box: Box, colours: ArrayLike<number>, indexAt: (column: number, row: number) => number): void {
    for (let row = 0; row < box.height; row++) {
      for (let column = 0; column < box.width; column++) {
        const from = indexAt(column, row);
        const to = 3 * ((box.top + row) * this.width + box.left + column);
        for (let channel = 0; channel < 3; channel++) this.rgb[to + channel] = colours[from + channel];
      }
    }
  }

  draw(strokes: readonly Stroke[], thickness: number, shade = INK, clip?: Box): void {
    const within = clip ?? { left: 0, top: 0, width: this.width, height: this.height };
    for (const stroke of strokes) {
      for (let k = 2; k < stroke.length; k += 2)
        this.cover(stroke.slice(k - 2, k + 2), thickness / 2 + 0.5, within);
    }
    for (const [pixel, part] of this.coverage) {
      for (let at = 3 * pixel; at < 3 * pixel + 3; at++)
        this.rgb[at] += Math.round(part * (shade - this.rgb[at]));
    }
    this.coverage.clear();
  }

  /** A line just outside a box. */
  frame({ left, top, width, height }: Box): void {
    const [x0, y0, x1, y1] = [left - 0.5, top - 0.5, left + width + 0.5, top + height + 0.5];
    this.draw([[x0, y0, x1, y0, x1, y1, x0, y1, x0, y0]], 1);
  }

  /** Writes text whose capitals are centred across the line through (x, y). */
  write(
    text: string,
    x: number,
    y: number,
    { size, align, isTurned, maxWidth = this.width }: TextStyle,
  ): void {
    let shown = text.slice(0, 200);
    let line = typeset(shown);
    while ((line.width * MIN_SIZE) / 10 > maxWidth && shown.length > 4) {
      shown = `${shown.slice(0, -8)}...`;
      line = typeset(shown);
    }
    const scale = Math.min(size / 10, maxWidth / line.width);
    const placed = line.strokes.map((stroke) =>
      stroke.map((_, k) => {
        const along = scale * (stroke[k & ~1] - align * line.width);
        const up = scale * (stroke[k | 1] - 5);
        return k % 2 === 0 ? x + (isTurned ? -up : along) : y - (isTurned ? along : up);
      }),
    );
    this.draw(placed, 1.2 * scale);
  }

  toPng(): Uint8Array {
    return encode(
      { width: this.width, height: this.height, channels: 3, data: this.rgb },
      { zlib: { level: 4 } },
    );
  }

  private cover([x0, y0, x1, y1]: number[], reach: number, { left, top, width, height }: Box): void {
    const [dx, dy] = [x1 - x0, y1 - y0];
    const squared = dx * dx + dy * dy || 1;
    const [west, east] = [
      Math.max(left, Math.floor(Math.min(x0, x1) - reach)),
      Math.min(left + width, Math.max(x0, x1) + reach),
    ];
    const [north, south] = [
      Math.max(top, Math.floor(Math.min(y0, y1) - reach)),
      Math.min(top + height, Math.max(y0, y1) + reach),
    ];
    for (let row = north; row < south; row++) {
      for (let column = west; column < east; column++) {
        const px = column + 0.5 - x0;
        const py = row + 0.5 - y0;
        const t = Math.min(1, Math.max(0, (px * dx + py * dy) / squared));
        const part = Math.min(1, reach - Math.sqrt((px - t * dx) ** 2 + (py - t * dy) ** 2));
        const pixel = row * this.width + column;
        if (part > 0 && part > (this.coverage.get(pixel) ?? 0)) this.coverage.set(pixel, part);
      }
    }
  }
}
