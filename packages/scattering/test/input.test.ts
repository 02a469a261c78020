import { spawnSync } from "node:child_process";
import { ConvergenceError } from "@trapezia/core";
import { expect, test } from "vitest";
import { planScattering, solveScattering } from "../src/index.js";
import paper from "./fixtures/duan-rokhlin.json";
import { cube, errors, gap, gaussian } from "./media.js";

const base = { grid: cube(64), wavenumber: 10, potential: gaussian };

test.each([
  [
    { potential: (x, y) => (x === 0 && y === 0.5 ? Number.NaN : 0) },
    "potential must be a finite number at every node, got NaN at node [32, 48], position (0, 0.5)",
  ],
  [{ potential: [1, 2, 3] }, "potential must have 4096 values, got 3"],
  [{ wavenumber: 0 }, "wavenumber must not be zero"],
  [{ wavenumber: { re: 10, im: -1 } }, "negative imaginary part"],
  [{ wavenumber: "10" }, 'wavenumber must be a finite number, got "10"'],
  [{ grid: cube(1e5) }, "grid must have at most 12582912 nodes"],
  [{ grid: cube(8, 1) }, "grid must have 2 or 3 dimensions"],
  [{ order: 100 }, "order must be an integer from 1 to 32"],
  [{ order: 10, wavenumber: 300 }, "0.67 points per wavelength"],
  [{ incident: { direction: [0, 0] } }, "incident.direction must not be zero"],
  [{ incident: { source: [1, 2, 3] } }, "incident.source must have 2 values"],
  [{ tolerance: 2 }, "tolerance must be below 1"],
  [{ k: 3 }, 'unknown option "k"'],
])("%j is refused", (change, message) => {
  expect(() => solveScattering({ ...base, ...change })).toThrow(message);
});

test.each([
  [
    { wavenumber: 70, potential: (x, y) => 0.1 * gaussian(x, y) },
    /2\.87 points per wavelength.*134 × 134 nodes/,
  ],
  [{ potential: (x, y) => -40 * gaussian(x, y) }, /3\.14 points per wavelength/],
  [{ potential: (x, y) => gaussian(x / 3, y / 3) }, /does not vanish at the edge.*Enlarge the box/],
  [{ potential: (x, y) => (Math.hypot(x, y) < 0.5 ? 0.3 : 0) }, /too rough for high order.*Smooth it/],
])("a doubtful medium gets one warning: %#", (change, pattern) => {
  expect(solveScattering({ ...base, ...change, tolerance: 1e-6 }).warnings).toEqual([
    expect.stringMatching(pattern),
  ]);
});

test("a solve that does not converge throws, with the best result", () => {
  for (const change of [{ maxIterations: 2 }, { tolerance: 1e-19 }]) {
    const solve = () => solveScattering({ ...base, ...change });
    expect(solve).toThrow(ConvergenceError);
    expect(solve).toThrow(
      expect.objectContaining({
        best: expect.objectContaining({ residual: expect.toSatisfy((r) => r > 1e-19 && r < 0.1) }),
      }),
    );
  }
});

test("an empty medium scatters nothing", () => {
  const solution = solveScattering({ ...base, potential: () => 0 });
  expect([solution.iterations, solution.crossSection(), solution.warnings]).toEqual([0, 0, []]);
  expect(
    errors(
      solution.at([
        [0, 0],
        [1, 1],
        [5, 5],
      ]),
      [
        [0, 0],
        [0, 0],
        [0, 0],
      ],
    ),
  ).toEqual([0, 0, 0]);
});

test("inputs are neither changed nor kept, and solutions outlive their plan", () => {
  const potential = new Float64Array(4096).map((_, i) =>
    gaussian(Math.floor(i / 64) / 32 - 1, (i % 64) / 32 - 1),
  );
  const incident = new Float64Array(4096).fill(1);
  const plan = planScattering({ ...base, potential });
  potential.fill(0);
  const solution = plan.solve({ incident });
  plan.dispose();
  expect(incident.every((value) => value === 1)).toBe(true);
  expect(
    gap(solution.at([[3, 0]]), solveScattering({ ...base, incident: () => 1 }).at([[3, 0]])),
  ).toBeLessThan(1e-14);
  expect(() => plan.solve()).toThrow("disposed");
});

function inFreshProcess(prelude, body) {
  const script = `${prelude};
    const { solveScattering } = await import("${new URL("../dist/index.js", import.meta.url)}");
    const solve = (n, more) => solveScattering({ grid: { origin: [-1, -1], step: 2 / n, shape: [n, n] }, wavenumber: 25, potential: (x, y) => Math.exp(-40 * (x * x + y * y)), ...more });
    ${body}`;
  const { stdout, stderr } = spawnSync(
    process.execPath,
    ["--expose-gc", "--input-type=module", "-e", script],
    { encoding: "utf8" },
  );
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

test("it works with no WebAssembly at all", () => {
  const field = inFreshProcess(
    "delete globalThis.WebAssembly",
    "console.log(JSON.stringify(solve(64).at([[2, 0]])))",
  );
  expect(errors(field, paper.values.slice(0, 1))[0]).toBeLessThan(1e-12);
});

test("a thousand solves, some cancelled, do not grow the memory", () => {
  const [early, late] = inFreshProcess(
    "const { Memory } = WebAssembly; let heap; WebAssembly.Memory = function (limits) { return (heap = new Memory(limits)); }",
    `const sizes = [];
    for (let i = 1; i <= 1000; i++) {
      const signal = { aborted: false };
      const onProgress = ({ iteration }) => { signal.aborted = i % 10 === 0 && iteration === 1; };
      try { solve(16, { wavenumber: 3, tolerance: 1e-4, preconditioner: i % 20 < 1, signal, onProgress }); } catch (error) { if (!signal.aborted) throw error; }
      if (i === 200 || i === 1000) { gc(); sizes.push([heap.buffer.byteLength, process.memoryUsage().heapUsed]); }
    }
    console.log(JSON.stringify(sizes));`,
  );
  expect(late[0]).toBe(early[0]);
  expect(late[1] - early[1]).toBeLessThan(2e6);
});
