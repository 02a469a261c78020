import { startWorkers } from "@trapezia/parallel";
import { describe, expect, test } from "vitest";
import { helmholtzSum, laplaceSum, planHelmholtz, planLaplace, planStokes, stokesSum } from "../src/index.js";
import { KERNELS, label, noise, plan, randomStrengths, relativeError } from "./kernels.js";

const cloud = (count: number) => ({ dimension: 3, sources: noise(3 * count, 1), tolerance: 1e-4 }) as const;

test("a plan takes the fast method only where it pays", () => {
  expect(planLaplace(cloud(200)).method).toBe("direct");
  expect(planLaplace(cloud(20000)).method).toBe("fast");
  expect(planLaplace({ ...cloud(20000), targets: [[5, 5, 5]] }).method).toBe("direct");
  expect(planLaplace({ ...cloud(20000), tolerance: 1e-14 }).method).toBe("direct");
  expect(planHelmholtz({ ...cloud(20000), wavenumber: 3000 }).method).toBe("direct");
});

test("points graded over thirty decades do not drive a plan back to the direct sum", () => {
  const scales = noise(20000, 2).map((x) => 10 ** (15 * x));
  const sources = noise(60000, 3).map((x, i) => x * scales[Math.floor(i / 3)]);
  expect(planLaplace({ dimension: 3, sources, tolerance: 1e-4 }).method).toBe("fast");
});

test("a plan is reusable, changes no input, and keeps its own copy of the points", () => {
  const options = { ...cloud(3000), method: "fast", threads: 1 } as const;
  const made = planLaplace(options);
  const charges = noise(3000, 2);
  const first = made.apply({ charges });
  expect(options.sources).toEqual(cloud(3000).sources);
  expect(charges).toEqual(noise(3000, 2));
  options.sources.fill(0);
  made.apply({ dipoles: noise(9000, 3), gradient: true });
  expect(made.apply({ charges })).toEqual(first);
  expect(first.gradient).toHaveLength(0);
});

test.each(KERNELS.map((kernel) => [label(kernel), kernel] as const))(
  "threads change only the rounding, %s",
  async (_, kernel) => {
    await startWorkers(3);
    const strengths = randomStrengths(kernel, 3, 2000, true);
    for (const method of ["direct", "fast"] as const) {
      for (const targets of [undefined, noise(3000, 4)]) {
        const [one, three] = [1, 3].map((threads) =>
          plan(kernel, { ...cloud(2000), targets, method, threads }).apply(strengths, true),
        );
        expect(relativeError(three, one)).toBeLessThan(1e-14);
      }
    }
  },
);

test("no sources give zeros, and no targets give nothing", () => {
  for (const method of ["auto", "fast"] as const) {
    expect([
      ...laplaceSum({ dimension: 2, sources: [], targets: [[1, 2]], charges: [], method }).potential,
    ]).toEqual([0]);
    expect(
      stokesSum({ dimension: 2, sources: [[1, 2]], targets: [], forces: [1, 0], method }).velocity,
    ).toHaveLength(0);
  }
});

describe("progress and cancelling", () => {
  const charges = noise(4000, 2);
  const options = { ...cloud(4000), method: "fast" } as const;

  test("progress rises to 1 in each stage", () => {
    const seen: Record<string, number[]> = { "set-up": [], sum: [] };
    laplaceSum({ ...options, charges, onProgress: ({ stage, fraction }) => seen[stage].push(fraction) });
    for (const fractions of Object.values(seen)) {
      expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
      expect(fractions.at(-1)).toBeCloseTo(1, 9);
    }
  });

  test("a cancelled sum throws the reason, and the plan still works", () => {
    const made = planLaplace({ ...options, threads: 1 });
    const expected = made.apply({ charges });
    const controller = new AbortController();
    const onProgress = () => controller.abort(new Error("enough"));
    expect(() => made.apply({ charges, signal: controller.signal, onProgress })).toThrow("enough");
    expect(made.apply({ charges })).toEqual(expected);
    expect(() => planLaplace({ ...options, signal: controller.signal })).toThrow("enough");
  });

  test("a plan disposed of during a sum finishes it, and then refuses", () => {
    const made = planLaplace({ ...options, threads: 1 });
    const expected = made.apply({ charges });
    expect(made.apply({ charges, onProgress: () => made.dispose() })).toEqual(expected);
    expect(() => made.apply({ charges })).toThrow(/disposed of/);
    made.dispose();
  });

  test("a plan cannot be applied from its own progress", () => {
    const made = planLaplace(options);
    expect(() => made.apply({ charges, onProgress: () => made.apply({ charges }) })).toThrow(
      /being applied already/,
    );
  });
});

describe("bad input", () => {
  const pair = {
    dimension: 2,
    sources: [
      [0, 0],
      [1, 0],
    ],
  } as const;
  const good = { ...pair, charges: [1, 1] };
  const refusals: [object, ErrorConstructor, RegExp][] = [
    [{ dimension: 4 }, RangeError, /laplaceSum: dimension must be one of 2, 3, got 4/],
    [{ sources: [[0, 0, 0]] }, RangeError, /sources\[0\] must be 2 finite coordinates/],
    [{ sources: undefined }, TypeError, /sources must be a list of points/],
    [{ sources: new Array(2 ** 25) }, RangeError, /sources must be at most 16777216 points/],
    [{ targets: Float64Array.of(0, Number.NaN) }, RangeError, /targets\[1\] must be a finite number/],
    [{ targets: [[1e50, 0]] }, RangeError, /targets must have coordinates of at most 1e\+40/],
    [{ charges: [1] }, RangeError, /charges must have 2 values, got 1/],
    [{ charges: [1, Number.NaN] }, RangeError, /charges\[1\] must be a finite number/],
    [{ charges: { re: [1, 1], im: [0, 0] } }, TypeError, /charges must be an array of numbers/],
    [{ charges: undefined }, TypeError, /give charges, dipoles or both/],
    [{ dipoles: [1, 1] }, RangeError, /dipoles must have 4 values, got 2/],
    [{ gradient: "yes" }, RangeError, /gradient must be one of true, false/],
    [{ tolerance: 1e-16 }, RangeError, /tolerance must be from 1e-14 to 0.1/],
    [{ tolerance: 1e-14, method: "fast" }, RangeError, /tolerance must be from 1e-13/],
    [{ method: "fmm" }, RangeError, /method must be one of/],
    [{ threads: 0 }, RangeError, /threads must be an integer/],
    [{ wavenumber: 3 }, TypeError, /unknown option "wavenumber"/],
  ];
  test.each(refusals.map(([change, kind, message]) => ({ change, kind, message })))(
    "$message",
    ({ change, kind, message }) => {
      const call = () => laplaceSum({ ...good, ...change });
      expect(call).toThrow(kind);
      expect(call).toThrow(message);
    },
  );

  test("wavenumbers", () => {
    expect(() => helmholtzSum({ ...good, wavenumber: { re: 1, im: -1 } })).toThrow(
      /imaginary part of at least 0/,
    );
    expect(() => helmholtzSum({ ...good, wavenumber: 0 })).toThrow(/be positive in 2D/);
    expect(() => helmholtzSum({ ...good, wavenumber: Number.NaN })).toThrow(
      /wavenumber must be a finite number/,
    );
    expect(() => helmholtzSum({ ...good, wavenumber: 1e13 })).toThrow(/times the extent of the points/);
  });

  test("strengths of a plan", () => {
    const doubleLayer = { density: [1, 0, 0, 1], normals: [1, 0] };
    expect(() => planStokes(pair).apply({ doubleLayer })).toThrow(
      /planStokes.apply: doubleLayer.normals must have 4 values/,
    );
    expect(() => planLaplace(pair).apply({ charges: [1, 1], ...{ gradients: true } })).toThrow(
      /unknown option "gradients"/,
    );
  });
});
