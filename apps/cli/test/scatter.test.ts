import { readMatrix, readNpy, readPng, writeNpy } from "@trapezia/io";
import { encode } from "fast-png";
import { describe, expect, it } from "vitest";
import { radialScattering } from "../src/commands/example-exact.js";
import { trapezia } from "./run.js";

const near = ({ re, im }, digits) => ({ re: expect.closeTo(re, digits), im: expect.closeTo(im, digits) });

// A bump away from both axes, so that a flipped or transposed file gives another answer.
const [NX, NY] = [48, 36];
const BUMP = "0.5*exp(-70*((x-0.25)^2+(y+0.125)^2))";
const bump = (i, j) => 0.5 * Math.exp(-70 * ((-1 + i / 24 - 0.25) ** 2 + (-0.75 + j / 24 + 0.125) ** 2));
const grid = (rows, columns, at) =>
  Array.from({ length: rows }, (_, r) => Array.from({ length: columns }, (_, c) => at(r, c)));
const array = grid(NX, NY, bump);
const image = grid(NY, NX, (row, column) => bump(column, NY - 1 - row));
const npy = (rows) => writeNpy({ shape: [rows.length, rows[0].length], re: rows.flat() });
const png = (levels, channels = 1) =>
  encode({
    width: NX,
    height: NY,
    channels,
    depth: 16,
    data: Uint16Array.from(levels, (x) => Math.round(65535 * x)),
  });
const speed = (v) => 1500 / Math.sqrt(1 - v);

// The bump is radial about its centre, where the incident wave has the phase 0.25·k.
const centred = radialScattering({ potential: (r) => 0.5 * Math.exp(-70 * r * r), shell: [2e-3, 0.75] }, 8);
function exactAt(x, y) {
  const { re, im } = centred(x - 0.25, y + 0.125);
  return { re: re * Math.cos(2) - im * Math.sin(2), im: re * Math.sin(2) + im * Math.cos(2) };
}

describe("every way to give the medium agrees with separation of variables", () => {
  it.each([
    [`--potential ${BUMP} --n 48`, {}, 8],
    [`--potential ${BUMP} --n 48 --box -1,1,-0.75,0.75 --order 10`, {}, 6],
    [`--speed 1500/sqrt(1-${BUMP}) --c0 1500 --n 48,36`, {}, 8],
    ["--potential v.npy", { "v.npy": npy(array) }, 8],
    ["--potential v.npy --n 72", { "v.npy": npy(array) }, 5],
    ["--potential v.npy --layout image", { "v.npy": npy(image) }, 8],
    ["--potential v.csv", { "v.csv": array.join("\n") }, 8],
    ["--speed c.txt --c0 1500", { "c.txt": array.map((row) => row.map(speed).join(" ")).join("\r\n") }, 8],
    ["--potential v.png", { "v.png": png(image.flat()) }, 5],
    [
      "--potential v.png --range 0,0.5",
      {
        "v.png": png(
          image.flat().flatMap((v) => [1, 2 * v]),
          2,
        ),
      },
      5,
    ],
    [
      "--speed c.png --c0 1500 --range 1500,2500",
      { "c.png": png(image.flat().map((v) => (speed(v) - 1500) / 1000)) },
      5,
    ],
  ])("%s", async (flags, files, digits) => {
    const { json } = await trapezia(`scatter ${flags} --k 8 --probe -1.5,2 --probe 3,0 --json`, { files });
    expect(json.probes).toEqual(
      [
        [-1.5, 2],
        [3, 0],
      ].map((at) => ({ at, ...near(exactAt(...at), digits) })),
    );
    expect(json.residual).toBeLessThan(1e-10);
  });
});

it("writes the same field to .npy and CSV as it prints for a probe", async () => {
  const files = { "v.npy": npy(array), "p.csv": "y,x\n0,0.125\n" };
  const { json, file, list } = await trapezia(
    "scatter --potential v.npy --n 96 --k 8 --probes p.csv --out u.npy --out u.csv --out u.png --json",
    { files },
  );
  const { shape, re, im } = readNpy(file("u.npy"));
  expect(shape).toEqual([96, 72]);
  expect(json.probes[0]).toEqual({
    at: [0.125, 0],
    ...near({ re: re[54 * 72 + 36], im: im[54 * 72 + 36] }, 12),
  });
  expect(readMatrix(file("u.csv"))).toMatchObject({ re, im, grid: { origin: [-1, -0.75] } });
  expect(() => readPng(file("u.png"))).toThrow(/must be grey/);
  expect(list()).toEqual(["p.csv", "u.csv", "u.npy", "u.png", "v.npy"]);
});

it("sends the total field to standard output, and the report elsewhere", async () => {
  const { stdout, stderr } = await trapezia(
    "scatter --potential 0 --k 2+0.5i --n 16 --angle 90 --field total --out -",
  );
  const { re, im } = readMatrix(stdout);
  expect({ re: re[0], im: im[0] }).toEqual(
    near({ re: Math.exp(0.5) * Math.cos(2), im: -Math.exp(0.5) * Math.sin(2) }, 14),
  );
  expect(stderr).toMatch(/iterations/);
});

it("gives a far field and a cross-section that obey the optical theorem", async () => {
  const { json } = await trapezia(
    `scatter --potential ${BUMP} --n 48 --k 8 --direction 0,-2 --far-field 4 --cross-section --json`,
  );
  const { angle, re, im } = json.farField[3];
  expect(angle).toBe(270);
  expect(json.crossSection).toBeCloseTo(Math.sqrt((4 * Math.PI) / 8) * (im - re), 9);
});

it("takes an incident field as a formula, and a point source reciprocally", async () => {
  const probe = async (flags) =>
    (await trapezia(`scatter --potential ${BUMP} --n 48 --k 8 --json ${flags}`)).json.probes[0];
  expect(await probe("--incident exp(8i*x) --probe 3,0")).toMatchObject(near(exactAt(3, 0), 8));
  expect(await probe("--source -2,1 --probe 3,0")).toMatchObject(
    near(await probe("--source 3,0 --probe -2,1"), 11),
  );
});

it("solves in three dimensions, where a weak Gaussian gives Born's far field", async () => {
  const { json, file } = await trapezia(
    "scatter --potential 1e-7*exp(-20*r^2) --n 24 --k 4 --direction 0,0,1 --far-field 4 --out u.npy --out u.png --json",
  );
  const born = (-16 / (4 * Math.PI)) * (Math.PI / 20) ** 1.5 * Math.exp(-32 / 80);
  expect(json.farField[0].re / 1e-7).toBeCloseTo(born, 7);
  expect(json.farField[1]).toMatchObject({
    direction: [0, 0, 1],
    re: expect.closeTo(1e-7 * born * Math.exp(32 / 80), 14),
  });
  expect(readNpy(file("u.npy")).shape).toEqual([24, 24, 24]);
});

it.each([
  [`${BUMP} --k 60`, /wavelength/],
  ["0.1*exp(-r^2) --k 2", /edge/],
  ["0.3*(r<0.5) --k 2", /rough/],
])("warns of %s", async (flags, message) => {
  const { json, stderr } = await trapezia(`scatter --n 48 --json --potential ${flags}`);
  expect(stderr).toMatch(message);
  expect(json.warnings.join()).toMatch(message);
});

it("reports no result and writes nothing when the solve does not converge", async () => {
  const { status, stdout, stderr, list } = await trapezia(
    `scatter --potential ${BUMP} --n 48 --k 20 --max-iterations 1 --out u.npy`,
  );
  expect([status, stdout, list()]).toEqual([1, "", []]);
  expect(stderr).toMatch(/did not converge.*--max-iterations/);
});

describe("bad input is refused with its cause and place, and leaves an older output alone", () => {
  const files = {
    "nan.npy": npy(grid(4, 6, (i, j) => (i === 2 && j === 5 ? Number.NaN : 0))),
    "cut.npy": npy(array).subarray(0, 999),
    "cut.png": png(image.flat()).subarray(0, 99),
    "empty.npy": "",
    "ragged.csv": "0,0,0\n0,0\n0,0,0\n",
    "slow.csv": "1500,1500\n1500,0\n",
    "line.csv": "0\n1\n0\n",
    "c.png": png(image.flat()),
    "u.npy": "older",
  };
  it.each([
    ["--potential nan.npy --k 1", /nan.npy: .*NaN at index \[2, 5\]/],
    ["--potential cut.npy --k 1", /cut.npy: .*truncated/],
    ["--potential cut.png --k 1", /cut.png: .*truncated/],
    ["--potential empty.npy --k 1", /empty/],
    ["--potential ragged.csv --k 1", /ragged.csv: line 2, column 3/],
    ["--potential line.csv --k 1", /2 or 3 dimensions/],
    ["--potential absent.csv --k 1", /cannot read absent.csv: no such file/],
    ["--potential epx(-r) --k 1", /--potential: unknown function "epx" at character 1; did you mean "exp"/],
    ["--potential 1/r --k 1", /Infinity at node \[64, 64\], position \(0, 0\)/],
    ["--speed slow.csv --c0 1500 --k 1", /positive.*got 0 at row 2, column 2/],
    ["--speed x --c0 1500 --k 1", /positive.*got -1 at \(-1, -1\)/],
    ["--speed c.png --c0 1500 --k 1", /needs --range/],
    ["--potential 0 --range 0,2 --k 1", /only for a medium in a PNG/],
    ["--speed 1500 --k 1", /needs --c0/],
    ["--k 1", /--potential/],
    ["--potential 0 --k 0", /wavenumber/],
    ["--potential 0 --k 5-1i", /imaginary/],
    ["--potential 0 --k 1 --n 30000", /at most/],
    ["--potential c.png --k 1 --box 0,1,0,1", /cells must be square/],
    ["--potential c.png --k 1 --probe 1,2,3", /--probe must have 2 coordinates/],
    ["--potential 0 --k 1+1i --cross-section", /real/],
    ["--potential 0 --k 1 --out u.jpg", /must end in .png or .npy or .csv/],
    ["--potential 0 --k 1 --out no/u.png", /no folder no/],
  ])("%s", async (flags, message) => {
    const { status, stdout, stderr, file, list } = await trapezia(`scatter --out u.npy ${flags}`, { files });
    expect(stderr).toMatch(message);
    expect([status, stdout, String(file("u.npy")), list().length]).toEqual([
      2,
      "",
      "older",
      Object.keys(files).length,
    ]);
  });
});

it("runs the example, whose check meets the exact solution", async () => {
  const { json, stderr, file } = await trapezia("example --json");
  expect(json.check.error).toBeLessThan(1e-9);
  expect([stderr, file("out/head.png").subarray(1, 4).toString()]).toEqual(["", "PNG"]);
});
