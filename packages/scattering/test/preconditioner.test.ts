import fc from "fast-check";
import { expect, test } from "vitest";
import { planScattering, solveScattering } from "../src/index.js";
import { cube, gap, gaussian, skull } from "./media.js";

test.each([
  [25, 50],
  [50, 100],
  [100, 200],
  [200, 400],
])("the default takes at most 12 iterations at k = %i, %i²", (wavenumber, n) => {
  for (const order of [10, undefined]) {
    const { iterations, residual } = solveScattering({
      grid: cube(n),
      wavenumber,
      potential: gaussian,
      order,
      tolerance: 1e-9,
    });
    expect(iterations).toBeLessThanOrEqual(12);
    expect(residual).toBeLessThanOrEqual(1e-9);
  }
});

test("it changes the iterations and not the answer, on any shape and any threads", () => {
  const side = fc.integer({ min: 3, max: 70 });
  fc.assert(
    fc.property(
      side,
      side,
      fc.integer({ min: 1, max: 3 }),
      fc.constantFrom(0, 0.5),
      (rows, columns, threads, im) => {
        const grid = { origin: [-0.02 * rows, -0.02 * columns], step: 0.04, shape: [rows, columns] };
        const potential = (x, y) => ({
          re: -0.8 * gaussian(x / 2, y - 0.05),
          im: -0.1 * im * gaussian(x, y),
        });
        const [plain, fast] = [false, true].map((preconditioner) =>
          solveScattering({
            grid,
            wavenumber: { re: 18, im },
            potential,
            threads,
            preconditioner,
            tolerance: 1e-12,
          }),
        );
        expect(gap(plain.scattered, fast.scattered)).toBeLessThan(1e-9);
        expect(fast.iterations).toBeLessThanOrEqual(12);
      },
    ),
    { seed: 4, numRuns: 25 },
  );
});

test("a plan factors once, and can be cancelled while it does", () => {
  const plan = planScattering({ grid: cube(200), wavenumber: 100, potential: skull, threads: 2 });
  const controller = new AbortController();
  const onProgress = ({ stage, fraction }) =>
    stage === "preconditioner" && fraction > 0 && controller.abort();
  expect(() => plan.solve({ onProgress, signal: controller.signal })).toThrow("aborted");
  const stagesOf = (direction) => {
    const stages = new Set();
    const { iterations } = plan.solve({
      incident: { direction },
      tolerance: 1e-9,
      onProgress: ({ stage }) => stages.add(stage),
    });
    expect(iterations).toBeLessThanOrEqual(12);
    return [...stages];
  };
  expect(stagesOf([1, 0])).toEqual(["preconditioner", "solve"]);
  expect(stagesOf([1, 2])).toEqual(["solve"]);
  plan.dispose();
});

test("an easy problem does without it, and it is refused where it does not exist", () => {
  const stages = new Set();
  solveScattering({
    grid: cube(128),
    wavenumber: 5,
    potential: gaussian,
    onProgress: ({ stage }) => stages.add(stage),
  });
  expect([...stages]).toEqual(["set-up", "solve"]);
  expect(() =>
    planScattering({ grid: cube(8, 3), wavenumber: 1, potential: gaussian, preconditioner: true }),
  ).toThrow("needs a grid in two dimensions");
});
