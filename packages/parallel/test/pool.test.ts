import { spawnSync } from "node:child_process";
import asc from "assemblyscript/asc";
import fc from "fast-check";
import { expect, test } from "vitest";
import { hasSimd, startWorkers, threadCount, Workspace } from "../dist/index.js";

const source = `
export function mark(from: i32, to: i32, thread: i32, counts: usize, owners: usize, spin: i32): void {
  for (let i = from; i < to; i++) {
    for (let s = 0; s < spin; s++) atomic.load<i32>(counts);
    atomic.add<i32>(counts + 4 * i, 1);
    store<i32>(owners + 4 * i, thread);
  }
}
export function trap(from: i32, to: i32, thread: i32, at: i32): void {
  if (from <= at && at < to) unreachable();
}`;
const { binary } = await asc.compileString(source, {
  enable: ["threads"],
  importMemory: true,
  sharedMemory: true,
  initialMemory: 1,
  maximumMemory: 65536,
  runtime: "stub",
});
const module = { base64: Buffer.from(binary).toString("base64") };

test("every index is visited once, whatever the count and the threads", async () => {
  expect(await startWorkers(3)).toBe(3);
  const space = new Workspace();
  fc.assert(
    fc.property(fc.nat(300), fc.integer({ min: 1, max: 4 }), (count, threads) => {
      const [counts, owners] = [space.int32(count), space.int32(count)];
      space.load(module).parallel("mark", count, threads, space.pointer(counts), space.pointer(owners), 0);
      expect(counts.every((visits) => visits === 1)).toBe(true);
      expect(owners.every((thread) => thread < threads)).toBe(true);
      space.dispose();
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("workers take a share of the work", async () => {
  await startWorkers(2);
  const space = new Workspace();
  const [counts, owners] = [space.int32(16), space.int32(16)];
  for (let attempt = 0; attempt < 500 && !owners.includes(1); attempt++) {
    space.load(module).parallel("mark", 16, 2, space.pointer(counts), space.pointer(owners), 1e6);
  }
  expect([...owners]).toContain(1);
  space.dispose();
});

test("a kernel that traps is reported, and the next call works", () => {
  const space = new Workspace();
  const kernels = space.load(module);
  for (const at of [0, 50, 99])
    expect(() => kernels.parallel("trap", 100, 3, at)).toThrow(/trap failed.*unreachable/);
  const counts = space.int32(100);
  kernels.parallel("mark", 100, 3, space.pointer(counts), space.pointer(space.int32(100)), 0);
  expect([...new Set(counts)]).toEqual([1]);
  space.dispose();
});

test("blocks are zeroed, never overlap, and are reused once freed", () => {
  const space = new Workspace();
  const first = space.pointer(space.float64(1e6));
  space.dispose();
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(5000), fc.boolean())), (steps) => {
      const live = [];
      for (const [length, release] of steps) {
        const array = space.float64(length);
        expect(array.every((value) => value === 0)).toBe(true);
        live.push([array.fill(length), length]);
        if (release) space.release(live.splice(length % live.length, 1)[0][0]);
      }
      for (const [array, length] of live) expect(array.every((value) => value === length)).toBe(true);
      space.dispose();
    }),
    { seed: 2 },
  );
  expect(space.pointer(space.float64(1e6))).toBe(first);
  space.dispose();
});

test("bad requests name their cause", () => {
  expect(hasSimd()).toBe(true);
  const space = new Workspace();
  expect(() => space.float64(1e9)).toThrow(/do not fit in the 4096 MB/);
  expect(() => space.pointer(new Float64Array(1))).toThrow(/does not come from a workspace/);
  expect(() => threadCount("f", 0, true)).toThrow("f: threads must be an integer from 1 to 256, got 0");
  expect(threadCount("f", undefined, false)).toBe(1);
});

test("the pool does not keep a process alive", () => {
  const script = `import { startWorkers } from "${new URL("../dist/index.js", import.meta.url)}"; console.log(await startWorkers(2));`;
  const { stdout, status } = spawnSync(process.execPath, ["--input-type=module", "-e", script], {
    timeout: 60_000,
  });
  expect([String(stdout).trim(), status]).toEqual(["2", 0]);
});
