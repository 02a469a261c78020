import { expect, test } from "vitest";
import { openMpi } from "../dist/index.js";
import { reportOf, testOnMpi } from "./launch.js";

const job = new URL("programs/job.mjs", import.meta.url);

for (const ranks of [1, 2, 3, 4]) {
  testOnMpi(`every operation is right on ${ranks} MPI ranks`, (launch) => {
    expect(reportOf(launch(ranks, job, "exercise"))).toEqual({
      size: ranks,
      wrong: 0,
      same: true,
      hooks: "no",
    });
  });
}

const failures = [
  ["throw", /Rank 1: RangeError: the medium is made of cheese/],
  ["reject", /a promise was broken/],
  ["return", /rank 1 ended while rank 0/i],
  ["length", /expected 3 values from rank 1, got 2|truncated/i],
  ["exit", /Rank 1 exited with code 3/],
] as const;

for (const [how, message] of failures) {
  testOnMpi(`"${how}" on one rank ends the job with its message`, (launch) => {
    const { status, stderr } = launch(2, job, how);
    expect(stderr).toMatch(message);
    expect(status).toBeGreaterThan(0);
  });
}

testOnMpi("abort ends the job with its message and exit code", (launch) => {
  const { status, stderr } = launch(2, job, "abort");
  expect(stderr).toContain("the input is missing");
  expect(status).toBe(2);
});

test("without a library, opening MPI says how to install one", () => {
  expect(() => openMpi({ library: "/no/such/libmpi.so" })).toThrow(/no MPI library.*apt install mpich/s);
});

test("bad options are named", () => {
  expect(() => openMpi({ libary: "x" })).toThrow(/unknown option "libary"/);
  expect(() => openMpi({ library: 12 })).toThrow(/library must be a path, got 12/);
});
