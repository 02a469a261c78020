import { ConvergenceError } from "@trapezia/core";
import { runRanks } from "@trapezia/parallel";
import { expect, test } from "vitest";
import { reportOf, testOnMpi } from "../../mpi/test/launch.js";
import { slabOf } from "../dist/distributed/index.js";
import { solveScattering } from "../dist/index.js";
import { compare, fromSamples, mismatch, problems, serialAtProbes } from "./programs/distributed.mjs";

const module = new URL("programs/distributed.mjs", import.meta.url);

function expectSerial({ errors, warnings }) {
  for (const [name, error] of Object.entries(errors)) expect(error, name).toBeLessThan(1e-11);
  expect(warnings[0]).toEqual(warnings[1]);
}

test.each([
  ["spectral", 3],
  ["absorbing", 2],
  ["rough", 4],
  ["solid", 3],
  ["thin", 4],
])("the %s problem on %i threads has the serial fields and warnings", (argument, ranks) => {
  const report = runRanks(compare, { module, ranks, argument });
  expectSerial(report);
  if (argument === "rough" || argument === "absorbing") expect(report.warnings[0].length).toBeGreaterThan(0);
});

for (const ranks of [1, 2, 3, 4]) {
  testOnMpi(`scattering on ${ranks} MPI ranks matches the serial solver`, (launch) => {
    const report = reportOf(launch(ranks, new URL("programs/mpi.mjs", import.meta.url)));
    expect(mismatch(report, solveScattering(problems.weak).scattered)).toBeLessThan(1e-11);
    expect(report.held).toBe(Math.ceil(61 / ranks) * 54);
  });
}

test("each rank can supply its own slab of samples", () => {
  expect(mismatch(runRanks(fromSamples, { module, ranks: 2 }), serialAtProbes())).toBeLessThan(1e-11);
});

test("what is wrong on one rank ends the job with its message", () => {
  const run = (argument) => () => runRanks(fromSamples, { module, ranks: 2, argument });
  expect(run({ spoil: "value" })).toThrow(/potential \(rank 1's slab\).*NaN/);
  expect(run({ spoil: "wavenumber" })).toThrow(/every rank must be given the same grid, wavenumber/);
  expect(run({ maxIterations: 1 })).toThrow(ConvergenceError);
});

test("a grid may be as many times larger as there are ranks, and needs a row for each", () => {
  const communicator = { rank: 7, size: 8, allToAll() {} };
  const grid = { origin: [0, 0], step: 0.5, shape: [8000, 8000] };
  expect(slabOf(grid, communicator)).toEqual({
    start: 7000,
    count: 1000,
    grid: { origin: [3500, 0], step: 0.5, shape: [1000, 8000] },
  });
  expect(() => slabOf(grid, { ...communicator, rank: 0, size: 2 })).toThrow(/at most \d+ nodes/);
  expect(() => slabOf({ ...grid, shape: [7, 9] }, communicator)).toThrow(
    /a row along its first axis for each/,
  );
  expect(() => slabOf(grid, undefined)).toThrow(/communicator must be a Communicator/);
});
