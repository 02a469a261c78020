import { readNpy } from "@trapezia/io";
import { expect, it } from "vitest";
import { trapezia } from "./run.js";

it("solves for the potential between two circles", async () => {
  const { json } = await trapezia(
    "boundary --curve 2 --curve cos(t),-sin(t) --dirichlet body==1 --probe 1.5,0 --probe 0,1 --json",
  );
  expect(json.probes[0].value).toBeCloseTo(Math.log2(1.5), 12);
  expect(json.probes[1]).toEqual({ at: [0, 1], value: expect.closeTo(0, 12) });
  expect(json.warnings).toEqual([]);
});

it("reads a curve from a file, and writes the field with its outside masked", async () => {
  const rows = Array.from(
    { length: 41 },
    (_, j) => `${2 * Math.cos((Math.PI * j) / 20)},${Math.sin((Math.PI * j) / 20)}`,
  );
  const run = await trapezia(
    "boundary --points c.csv --neumann y*nx+x*ny --n 8 --box -2,2 --out u.npy --out u.png",
    {
      files: { "c.csv": `x,y\n${rows.join("\n")}\n` },
    },
  );
  expect(run.status).toBe(0);
  const { shape, re } = readNpy(run.file("u.npy"));
  expect(shape).toEqual([8, 8]);
  expect(re[6 * 8 + 5]).toBeCloseTo(0.5, 11);
  expect(re[0]).toBeNaN();
  expect(run.file("u.png").toString("latin1", 1, 4)).toBe("PNG");
});

it("scatters a wave, which a soft body cancels on itself", async () => {
  const { json } = await trapezia(
    "boundary --curve 1 --scatter soft --k 3 --angle 90 --probe 0,1 --far-field 4 --json",
  );
  expect(json.probes[0].re).toBeCloseTo(-Math.cos(3), 11);
  expect(json.probes[0].im).toBeCloseTo(-Math.sin(3), 11);
  expect(json.farField[0].re).toBeCloseTo(json.farField[2].re, 12);
});

it("takes complex data, and velocities", async () => {
  const wave = await trapezia(
    "boundary --curve 1+0.2*cos(3*t) --k 2 --dirichlet exp(2i*x) --probe 0.5,0 --json",
  );
  expect(wave.json.probes[0].im).toBeCloseTo(Math.sin(1), 11);
  const flow = await trapezia("boundary --curve 1 --side exterior --velocity -y,x --probe 2,0 --json");
  expect(flow.json.probes[0].v).toBeCloseTo(0.5, 11);
});

it.each([
  ["--dirichlet x", /give a boundary/],
  ["--curve 1", /give a condition/],
  ["--curve t,sin(t) --dirichlet x", /--curve.*open/],
  ["--curve sin(t),sin(2*t) --dirichlet x", /crosses itself/],
  ["--curve 1 --neumann 1", /incompatible/],
  ["--curve 1 --dirichlet x --probe 2,0 --out u.png", /wrong side/],
  ["--curve 1 --scatter hard", /--k/],
  ["--curve 1 --dirichlet x --field total", /--field must be one of u/],
])("refuses %s", async (options, message) => {
  const run = await trapezia(`boundary ${options}`);
  expect(run.status).toBe(2);
  expect(run.stderr).toMatch(message);
  expect(run.list()).toEqual([]);
});
