import { toBytes } from "./input.js";
import { inflateExactly, readChunks, refusePng, unfilter } from "./png-format.js";

export interface GreyImage {
  width: number;
  height: number;
  /** From 0 (black) to 1 (white), row by row from the top. */
  grey: Float64Array;
  /** From 0 (clear) to 1 (opaque); present only if some pixel is not opaque. */
  alpha?: Float64Array;
}

/** 8192², which is half a gigabyte of doubles. */
const MAX_PIXELS = 2 ** 26;
/** For each colour type, the samples in a pixel and the bit depths allowed. */
const COLOUR_TYPES: Record<number, { channels: number; depths: number[] } | undefined> = {
  0: { channels: 1, depths: [1, 2, 4, 8, 16] },
  2: { channels: 3, depths: [8, 16] },
  3: { channels: 1, depths: [1, 2, 4, 8] },
  4: { channels: 2, depths: [8, 16] },
  6: { channels: 4, depths: [8, 16] },
};
/** The first column, first row and the steps of each pass of Adam7 interlacing. */
const ADAM7 = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];
/** Colour management and dithering leave the channels of a grey pixel a few levels in 255 apart. */
const GREY_SPREAD = 4 / 255;

function readHeader(chunk: Uint8Array | undefined) {
  if (chunk?.length !== 13) refusePng("the PNG file is damaged: it has no header");
  const view = new DataView(chunk.buffer, chunk.byteOffset, chunk.length);
  const [width, height] = [view.getUint32(0), view.getUint32(4)];
  const [depth, colourType, compression, filter, interlace] = chunk.subarray(8);
  const type = COLOUR_TYPES[colourType];
  if (!type?.depths.includes(depth) || compression !== 0 || filter !== 0 || interlace > 1) {
    refusePng(
      `the PNG file is damaged: its header gives no valid format (colour type ${colourType}, ${depth} bits)`,
    );
  }
  if (width * height === 0 || width * height > MAX_PIXELS) {
    refusePng(
      `a picture must have from 1 to ${MAX_PIXELS} pixels, but the PNG header gives ${width} × ${height}`,
    );
  }
  const passes = (interlace ? ADAM7 : [[0, 0, 1, 1]])
    .map(([left, top, across, down]) => {
      const [columns, rows] = [Math.ceil((width - left) / across), Math.ceil((height - top) / down)];
      return {
        left,
        top,
        across,
        down,
        columns,
        rows,
        rowBytes: Math.ceil((columns * type.channels * depth) / 8),
      };
    })
    .filter(({ columns, rows }) => columns > 0 && rows > 0);
  return { width, height, depth, channels: type.channels, isIndexed: colourType === 3, passes };
}

function sampleAt(row: Uint8Array, index: number, depth: number): number {
  if (depth === 8) return row[index];
  if (depth === 16) return (row[2 * index] << 8) | row[2 * index + 1];
  return (row[(index * depth) >> 3] >> (8 - depth - ((index * depth) & 7))) & ((1 << depth) - 1);
}

/**
 * Reads a grey PNG of any bit depth, with or without interlacing or transparency, also one stored as RGB or with a
 * palette. Levels are taken as stored, with no gamma correction. A picture in colour is refused, since its
 * brightness says little about the values that were drawn.
 */
export function readPng(file: Uint8Array): GreyImage {
  const chunks = readChunks(toBytes("readPng", file));
  const { width, height, depth, channels, isIndexed, passes } = readHeader(chunks.get("IHDR")?.[0]);
  const palette = chunks.get("PLTE")?.[0] ?? new Uint8Array(0);
  const clear = chunks.get("tRNS")?.[0];
  const size = passes.reduce((sum, { rows, rowBytes }) => sum + rows * (1 + rowBytes), 0);
  const raw = inflateExactly(chunks.get("IDAT") ?? [], size);
  const image: GreyImage = { width, height, grey: new Float64Array(width * height) };
  const full = isIndexed ? 255 : 2 ** depth - 1;
  const colours = channels >= 3 ? 3 : 1;

  const store = (row: Uint8Array, sample: number, pixel: number): void => {
    let red = sampleAt(row, sample, depth);
    let green = colours === 3 ? sampleAt(row, sample + 1, depth) : red;
    let blue = colours === 3 ? sampleAt(row, sample + 2, depth) : red;
    let opacity = channels > colours ? sampleAt(row, sample + colours, depth) : full;
    if (isIndexed) {
      if (3 * red + 3 > palette.length)
        refusePng(`the PNG file is damaged: its palette has no colour ${red}`);
      opacity = clear?.[red] ?? full;
      [red, green, blue] = [palette[3 * red], palette[3 * red + 1], palette[3 * red + 2]];
    } else if (clear?.length === 2 * channels && red === sampleAt(clear, 0, 16)) {
      if (colours === 1 || (green === sampleAt(clear, 1, 16) && blue === sampleAt(clear, 2, 16))) opacity = 0;
    }
    if (opacity > 0 && Math.max(red, green, blue) - Math.min(red, green, blue) > GREY_SPREAD * full) {
      const place = `column ${(pixel % width) + 1}, row ${Math.floor(pixel / width) + 1}`;
      refusePng(
        `the picture must be grey, but the pixel in ${place} has the colour (${red}, ${green}, ${blue}); convert it to greyscale`,
      );
    }
    image.grey[pixel] = (red + green + blue) / (3 * full);
    if (opacity === full) return;
    image.alpha ??= new Float64Array(width * height).fill(1);
    image.alpha[pixel] = opacity / full;
  };

  let at = 0;
  for (const { left, top, across, down, columns, rows, rowBytes } of passes) {
    let previous: Uint8Array = new Uint8Array(rowBytes);
    for (let y = 0; y < rows; y++, at += 1 + rowBytes) {
      const row = raw.subarray(at + 1, at + 1 + rowBytes);
      unfilter(raw[at], row, previous, Math.ceil((channels * depth) / 8));
      for (let x = 0; x < columns; x++)
        store(row, x * channels, (top + y * down) * width + left + x * across);
      previous = row;
    }
  }
  return image;
}
