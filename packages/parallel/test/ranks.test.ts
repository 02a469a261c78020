import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { processGrid, runRanks, segment, startRanks } from "../dist/index.js";
import { exercise, failTogether, mark, misbehave } from "./programs/tasks.mjs";

const module = new URL("programs/tasks.mjs", import.meta.url);

test.each([1, 2, 3, 4, 5, 6])("every operation is right on %i threads", (ranks) => {
  expect(runRanks(exercise, { module, ranks })).toEqual({ size: ranks, wrong: 0 });
});

test("shared arrays in the argument are common to the ranks", () => {
  const argument = new Float64Array(new SharedArrayBuffer(24));
  runRanks(mark, { module, ranks: 3, argument });
  expect([...argument]).toEqual([1, 2, 3]);
});

test.each([
  [{ how: "throw" }, /rank 1 failed: the medium is made of cheese/],
  [{ how: "throw", culprit: 0 }, /^the medium is made of cheese/],
  [{ how: "exit" }, /rank 1 failed: its thread exited/],
  [{ how: "return" }, /rank 1 ended while rank 0 waited/],
  [{ how: "length" }, /expected \d values from rank \d, got \d/],
  [{ how: "deadlock" }, /deadlock/],
])("%o ends the job with its message, and the next job runs", (argument, message) => {
  expect(() => runRanks(misbehave, { module, ranks: 2, argument })).toThrow(message);
  expect(runRanks(exercise, { module, ranks: 2 }).wrong).toBe(0);
});

test("an error that every rank throws keeps its type", () => {
  expect(() => runRanks(failTogether, { module, ranks: 2 })).toThrow(SyntaxError);
});

test("a module that cannot be loaded, or lacks the task, is reported", () => {
  const missing = new URL("programs/missing.mjs", import.meta.url);
  expect(startRanks({ module: missing, ranks: 2 })).toBe(false);
  expect(() => runRanks(exercise, { module: missing, ranks: 2 })).toThrow(
    /cannot start 2 ranks.*missing.mjs/,
  );
  const local = (communicator) => communicator.barrier();
  expect(() => runRanks(local, { module, ranks: 2 })).toThrow(/exports no function "local"/);
});

test("the threads do not keep a process alive", () => {
  const program = `
    import { runRanks } from "${new URL("../dist/index.js", import.meta.url)}";
    import { exercise } from "${module}";
    console.log(runRanks(exercise, { module: "${module}", ranks: 2 }).size);`;
  const { status, stdout } = spawnSync(process.execPath, ["--input-type=module", "-e", program], {
    timeout: 60_000,
  });
  expect([status, `${stdout}`.includes("2")]).toEqual([0, true]);
});

test("bad arguments are named", () => {
  expect(() => runRanks(exercise, { module, ranks: 65 })).toThrow(/ranks must be an integer from 1 to 64/);
  const alone = (body) => () => runRanks(body, { module, ranks: 1 });
  expect(alone((c) => c.allReduce([1]))).toThrow(/values must be a Float64Array/);
  expect(alone((c) => c.exchange(Float64Array.of(1), 1, new Float64Array(0), 0))).toThrow(/to must be/);
  expect(alone((c) => c.exchange(Float64Array.of(1), 0, new Float64Array(2), 0))).toThrow(/to itself/);
  expect(alone((c) => c.allToAll([], []))).toThrow(/one array for each of the 1 ranks/);
  expect(alone((c) => processGrid(c, [2, 2]))).toThrow(/must multiply to the 1 ranks/);
});

test("segments cover their items evenly, in order", () => {
  const property = fc.property(fc.nat(1000), fc.integer({ min: 1, max: 40 }), (count, parts) => {
    let next = 0;
    for (let index = 0; index < parts; index++) {
      const part = segment(count, parts, index);
      expect(part.start).toBe(next);
      expect(Math.abs(part.count - count / parts)).toBeLessThan(1);
      next += part.count;
    }
    expect(next).toBe(count);
  });
  fc.assert(property, { seed: 5, numRuns: 40 });
});
