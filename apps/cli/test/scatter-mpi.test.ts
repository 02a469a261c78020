import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readNpy, writeNpy } from "@trapezia/io";
import { expect } from "vitest";
import { testOnMpi } from "../../../packages/mpi/test/launch.js";
import { scratchFolder } from "./run.js";

const main = new URL("../dist/main.js", import.meta.url);

testOnMpi("scatter --mpi on two ranks gives what one process gives, once", (launch) => {
  const re = Array.from(
    { length: 41 * 36 },
    (_, k) => 0.5 * Math.exp(-((Math.floor(k / 36) - 22) ** 2 + ((k % 36) - 17) ** 2) / 12),
  );
  const folder = scratchFolder({ "v.npy": writeNpy({ shape: [41, 36], re }) });
  const solve = (ranks, ...flags) => {
    const [medium, out] = [join(folder, "v.npy"), join(folder, `${ranks}.npy`)];
    const words = "--k 6 --angle 30 --probe 2,-1 --cross-section --json".split(" ");
    const { status, stdout, stderr } = launch(
      ranks,
      main,
      "scatter",
      "--potential",
      medium,
      "--out",
      out,
      ...words,
      ...flags,
    );
    expect([status, stderr]).toEqual([0, ""]);
    const { probes, crossSection } = JSON.parse(stdout);
    const field = readNpy(readFileSync(out));
    return [probes[0].re, probes[0].im, crossSection, ...field.re, ...field.im];
  };
  const [alone, shared] = [solve(1), solve(2, "--mpi")];
  expect(alone[2]).toBeGreaterThan(0.01);
  expect(Math.max(...alone.map((value, k) => Math.abs(value - shared[k])))).toBeLessThan(1e-11);
});

testOnMpi("a fault on the second rank's slab alone ends the job with its message", (launch) => {
  const out = join(scratchFolder(), "u.npy");
  const { status, stderr } = launch(
    2,
    main,
    ..."scatter --mpi --potential sqrt(0.5-x) --k 1 --n 16 --out".split(" "),
    out,
  );
  expect([status, existsSync(out)]).toEqual([2, false]);
  expect(stderr).toMatch(/trapezia scatter: .*NaN.*position \(0.625, -1\)/);
});
