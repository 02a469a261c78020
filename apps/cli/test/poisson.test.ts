import { readNpy, writeNpy } from "@trapezia/io";
import { decode, encode } from "fast-png";
import { describe, expect, it } from "vitest";
import { trapezia } from "./run.js";

const values = ({ json }) => json.probes.map(({ value }) => value);
const near = (digits, ...exact) => exact.map((value) => expect.closeTo(value, digits));

const N = 64;
const onGrid = (f) =>
  Array.from({ length: N * N }, (_, m) => f(-1 + Math.floor(m / N) / 32, -1 + (m % N) / 32));
const npy = (f) => writeNpy({ shape: [N, N], re: onGrid(f) });
// Away from both axes, so that a flipped or transposed file gives another answer.
const distance = (x, y) => Math.hypot(x - 0.25, y + 0.125) - 0.5;

describe("trapezia poisson", () => {
  it("solves for the torsion of an ellipse, and writes the field and a picture", async () => {
    const run = await trapezia(
      "poisson --shape x^2/0.64+y^2/0.25-1 --n 64 --source -2 --dirichlet 0 --probe 0,0 --probe 0.8,0 --out u.npy --out u.png --json",
    );
    const peak = 0.16 / 0.89;
    expect(values(run)).toEqual(near(8, peak, 0));
    expect(run.json).toMatchObject({ volume: expect.closeTo(0.4 * Math.PI, 9), components: 1, warnings: [] });
    const { shape, re } = readNpy(run.file("u.npy"));
    expect(shape).toEqual([64, 64]);
    expect([re[48 * 64 + 32], re[32 * 64 + 56]]).toEqual([
      expect.closeTo(peak * (1 - 0.25 / 0.64), 8),
      Number.NaN,
    ]);
    expect(decode(run.file("u.png")).width).toBeGreaterThan(300);
  });

  it("takes the shape, the source and the data from files", async () => {
    const files = { "d.npy": npy(distance), "f.npy": npy((x) => 6 * x), "g.npy": npy((x, y) => x ** 3 + y) };
    const run = await trapezia(
      "poisson --shape d.npy --source f.npy --dirichlet g.npy --probe 0.5,-0.25 --json",
      { files },
    );
    expect(values(run)).toEqual(near(7, -0.125));
  });

  it.each([
    ["white on black", 1, (inside) => [255 * inside]],
    ["black on white", 1, (inside) => [255 - 255 * inside]],
    ["black on nothing", 2, (inside) => [0, 255 * inside]],
  ])("takes a picture, %s, as a mask", async (_, channels, pixel) => {
    const data = Array.from({ length: N * N }, (_, m) =>
      pixel(Number(distance(-1 + (m % N) / 32, 31 / 32 - Math.floor(m / N) / 32) < 0)),
    );
    const files = {
      "disc.png": encode({ width: N, height: N, channels, depth: 8, data: Uint8Array.from(data.flat()) }),
    };
    const run = await trapezia(
      "poisson --shape disc.png --source -4 --dirichlet 0 --probe 0.25,-0.125 --json",
      { files },
    );
    expect(values(run)).toEqual(near(2, 0.25));
    expect(run.stderr).toMatch(/binary mask/);
  });

  it("knows a mask of 0 and 1, also on another grid", async () => {
    const files = { "mask.npy": npy((x, y) => Number(distance(x, y) < 0)) };
    const run = await trapezia("poisson --shape mask.npy --n 96 --dirichlet x --probe 0.3,0 --json", {
      files,
    });
    expect(values(run)).toEqual(near(4, 0.3));
    expect(run.json.volume).toBeCloseTo(Math.PI / 4, 1);
  });

  it("takes Robin and mixed conditions, with the normal and the component", async () => {
    const ring = "poisson --shape abs(r-0.55)-0.25 --n 80 --probe 0.5,0 --json";
    expect(values(await trapezia(`${ring} --robin 2,1,2*x+nx`))).toEqual(near(7, 0.5));
    const mixed = await trapezia(`${ring} --dirichlet 0 --dirichlet-where body==2 --neumann 1`);
    expect(values(mixed)).toEqual(near(7, 0.8 * Math.log(0.5 / 0.3)));
  });

  it("solves outside a sphere, for a potential and for a wave", async () => {
    const ball = "poisson --shape r-0.6 --n 16 --dirichlet 1 --probe 0,0,2";
    const still = await trapezia(`${ball} --side exterior --out u.png`);
    expect(Number(/u at \(0, 0, 2\) +(\S+)/.exec(still.stdout)[1])).toBeCloseTo(0.3, 4);
    expect(still.list()).toEqual(["u.png"]);
    const [{ re, im }] = (await trapezia(`${ball} --k 2 --json`)).json.probes;
    expect([re, im]).toEqual(near(3, 0.3 * Math.cos(2.8), 0.3 * Math.sin(2.8)));
  });

  it.each([
    ["--shape r+1 --dirichlet 0", /shape is empty/],
    ["--shape 0.5-r --dirichlet 0", /sign may be reversed/],
    ["--shape r-0.5 --neumann 1", /incompatible/],
    ["--shape r-0.5", /give one of --dirichlet/],
    ["--shape r-0.5 --robin 1,2", /--robin must be A,B,G/],
    ["--shape r-0.5 --dirichlet z", /--dirichlet uses z/],
    ["--shape r-0.5 --dirichlet i", /--dirichlet must be real/],
    ["--shape r-0.5 --dirichlet 0 --smoothing 2", /--smoothing is for a mask/],
    ["--shape r-0.5 --dirichlet 0 --probe 0.9,0", /must lie inside/],
    ["--shape r-0.5 --dirichlet 0 --probe 0,0 --probe 0,0,0", /--probe must have 2 coordinates/],
  ])("refuses %s, and writes nothing", async (line, message) => {
    const { status, stderr, list } = await trapezia(`poisson ${line} --n 32 --out u.npy`);
    expect([status, list()]).toEqual([2, []]);
    expect(stderr).toMatch(message);
  });

  it("refuses a grid past the limit before it samples the shape", async () => {
    const { stderr } = await trapezia("poisson --shape r-0.5 --dirichlet 0 --n 16000");
    expect(stderr).toContain("--n must give at most 134217728 nodes");
  });

  it("fails with status 1 when the iterations run out", async () => {
    const { status, stderr } = await trapezia(
      "poisson --shape x^2+3*y^2-0.5 --n 32 --dirichlet exp(x) --max-iterations 1",
    );
    expect(status).toBe(1);
    expect(stderr).toMatch(/after 1 iterations/);
  });
});
