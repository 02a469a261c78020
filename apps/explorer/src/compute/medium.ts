// The scattering view's medium: typed, painted or dropped.
import { type ComplexArray, type Field, type Grid, sampleComplex } from "@trapezia/core";
import { detectFormat, type NumericArray, readMatrix, readNpy, readPng } from "@trapezia/io";
import { decodeDabs } from "../dabs.js";
import { gridCode, squareGrid } from "./fields.js";
import { blame, type Inputs } from "./inputs.js";

export interface Medium {
  grid: Grid;
  potential: ComplexArray;
  control: string;
  /** Lines that define grid and potential. */
  code: string;
}

/** What a browser tab can hold and draw. The command takes larger grids. */
const MAX_NODES = 2 ** 21;

/** Six points per wavelength in the medium, which is first looked at on a coarse grid. */
function sampled(control: string, k: number, potential: Field, code: string): Medium {
  const { re } = sampleComplex("medium", "V", potential, squareGrid(64));
  const shortest = k * Math.sqrt(1 - Math.min(0, ...re));
  const grid = squareGrid(Math.min(768, Math.max(192, 64 * Math.ceil((6 * shortest) / Math.PI / 64))));
  return {
    grid,
    potential: sampleComplex("medium", "V", potential, grid),
    control,
    code: `${code}\n${gridCode(grid)}`,
  };
}

function typed(inputs: Inputs, k: number): Medium {
  const { complex } = inputs.formula("formula", ["x", "y", "r"]);
  const code = `import { parseFormula } from "@trapezia/io";

const V = parseFormula(${inputs.quoted("formula")}, ["x", "y", "r"]).complex;
const potential = (x, y) => V(x, y, Math.hypot(x, y));`;
  return sampled("formula", k, (x, y) => complex(x, y, Math.hypot(x, y)), code);
}

function painted(inputs: Inputs, k: number): Medium {
  const dabs = decodeDabs(inputs.text("sketch"));
  const strength = inputs.number("strength", -10, 10);
  const bare = (x: number, y: number): number =>
    dabs.reduce((rest, [a, b]) => rest * (1 - Math.exp(-160 * ((x - a) ** 2 + (y - b) ** 2))), 1);
  const code = `
const dabs = ${JSON.stringify(dabs)};
const bare = (x, y) => dabs.reduce((rest, [a, b]) => rest * (1 - Math.exp(-160 * ((x - a) ** 2 + (y - b) ** 2))), 1);
const potential = (x, y) => ${strength} * (1 - bare(x, y));`;
  return sampled("sketch", k, (x, y) => strength * (1 - bare(x, y)), code);
}

/** A picture's rows run from the top, and a grid's first axis is x. */
function fromPicture(bytes: Uint8Array, strength: number): NumericArray {
  const { width, height, grey, alpha } = readPng(bytes);
  const shown = alpha ? grey.map((level, i) => level * alpha[i]) : grey;
  return {
    shape: [width, height],
    re: grey.map((_, i) => strength * shown[(height - 1 - (i % height)) * width + Math.floor(i / height)]),
  };
}

function dropped(inputs: Inputs): Medium {
  const { name, bytes } = inputs.file();
  const format = detectFormat(bytes);
  const strength = inputs.number("strength", -10, 10);
  const array: NumericArray & { grid?: Grid } =
    format === "png" ? fromPicture(bytes, strength) : format === "npy" ? readNpy(bytes) : readMatrix(bytes);
  const { shape, re, im = new Float64Array(re.length) } = array;
  if (shape.length !== 2 || re.length > MAX_NODES) {
    throw new RangeError(
      `The explorer needs a two-dimensional grid of at most ${MAX_NODES} nodes, and this is ${shape.join(" × ")}.`,
    );
  }
  const step = 2 / Math.max(...shape);
  const grid = array.grid ?? { origin: shape.map((n) => (-n * step) / 2), step, shape };
  const reader = { png: "readPng", npy: "readNpy", text: "readMatrix" }[format];
  const potential =
    format === "png"
      ? `file.grey.map((_, i) => {
  const at = (file.height - 1 - (i % file.height)) * file.width + Math.floor(i / file.height);
  return ${strength} * file.grey[at] * (file.alpha?.[at] ?? 1);
})`
      : array.im
        ? "file"
        : "file.re";
  const code = `import { readFileSync } from "node:fs";
import { ${reader} } from "@trapezia/io";

const file = ${reader}(readFileSync(${JSON.stringify(name)}));
const potential = ${potential};
${gridCode(grid)}`;
  return { grid, potential: { re, im }, control: "file", code };
}

export function readMedium(inputs: Inputs, k: number): Medium {
  const source = inputs.choice("source", ["formula", "sketch", "file"]);
  return blame(source, () => ({ formula: typed, sketch: painted, file: dropped })[source](inputs, k));
}
