import { describe, expect, it } from "vitest";
import { integrateSurface, planSurfaceRule } from "../src/layer/index.js";
import reference from "./fixtures/layer.json" with { type: "json" };

/** A quartic patch over [−1, 1)² with step 1/n, and a density that vanishes at its edge. */
function patch(n, scale = 1) {
  const [points, du, dv] = [0, 1, 2].map(() => new Float64Array(12 * n * n));
  const phi = new Float64Array(4 * n * n);
  for (let j = 0; j < phi.length; j++) {
    const u = Math.floor(j / (2 * n)) / n - 1;
    const v = (j % (2 * n)) / n - 1;
    const z = 0.5 * u * u - 0.4 * u * v + 0.3 * v * v + 0.4 * u ** 3 - 0.3 * v ** 4;
    points.set([u + 0.3 * v, 0.9 * v + 0.2 * u * u, z], 3 * j);
    du.set([1, 0.4 * u, u - 0.4 * v + 1.2 * u * u], 3 * j);
    dv.set([0.3, 0.9, -0.4 * u + 0.6 * v - 1.2 * v ** 3], 3 * j);
    phi[j] =
      ((Math.cos(0.3 + u) + 0.5 * Math.sin(0.2 + 2 * v)) * Math.exp(-40 * (u * u + v * v))) / (4 * Math.PI);
  }
  const [x, ...tangents] = [points, du, dv].map((list) => list.map((value) => value * scale));
  return {
    phi,
    grid: {
      points: x,
      tangents,
      shape: [2 * n, 2 * n],
      steps: [1 / n, 1 / n],
      periodic: false,
      at: 2 * n * n + n,
    },
  };
}
const patches = new Map([16, 32, 64, 128].map((n) => [n, patch(n)]));

describe("planSurfaceRule", () => {
  const [E, F, G] = reference.form;
  const cases = reference.stencils.filter(({ m }) => m === 0);

  it.each(cases)("has the reference weights for p = $p, q = $q, order $order", ({ p, q, order }) => {
    // With every other node one unit too far, r² − Q = 1, and the terms of the expansion simply add up.
    const size = 17;
    const steps = (j) => [Math.floor(j / size) - 8, (j % size) - 8];
    const points = Array.from({ length: size * size }, (_, j) => {
      const [mu, nu] = steps(j);
      return [Math.sqrt(E * mu * mu + 2 * F * mu * nu + G * nu * nu + (mu || nu ? 1 : 0)), 0, 0];
    });
    const tangents = [
      points.map(() => [Math.sqrt(E), 0, 0]),
      points.map(() => [F / Math.sqrt(E), Math.sqrt(G - (F * F) / E), 0]),
    ];
    const rule = planSurfaceRule({
      points,
      tangents,
      shape: [size, size],
      steps: [1, 1],
      terms: [{ power: -p, vanishing: 2 * q, order }],
    });
    const expected = new Map();
    let binomial = 1;
    for (const { m, tau } of reference.stencils.filter(
      (row) => row.p === p && row.q === q && row.order === order,
    )) {
      for (const [mu, nu, value] of tau) {
        for (const key of new Set([`${mu} ${nu}`, `${-mu} ${-nu}`]))
          expected.set(key, (expected.get(key) ?? 0) + binomial * value);
      }
      binomial *= (-p / 2 - m) / (m + 1);
    }
    const weights = rule.weights(8 * size + 8);
    expect(weights.length).toBeGreaterThanOrEqual(expected.size);
    weights.forEach((weight, place) => {
      const key = `${rule.offsets[2 * place]} ${rule.offsets[2 * place + 1]}`;
      expect(Math.abs(weight - (expected.get(key) ?? 0))).toBeLessThan(1e-13);
    });
  });

  it("has stencils of the published sizes", () => {
    const { at, ...grid } = patches.get(16).grid;
    const rules = [3, 5, 7, 9].map((order) => planSurfaceRule({ ...grid, terms: [{ power: -1, order }] }));
    expect(rules.map((rule) => rule.weights(at).length)).toEqual([1, 37, 109, 217]);
    expect(planSurfaceRule({ ...grid, terms: [{ power: -3, order: 4 }] }).orders).toEqual([5]);
  });
});

describe("integrateSurface", () => {
  const integral = (n, kernel, order, factor = () => 1) => {
    const { phi, grid } = patches.get(n);
    const values = phi.map(
      (value, j) => value * factor(grid.points[3 * j], grid.points[3 * j + 1], grid.points[3 * j + 2]),
    );
    return integrateSurface(values, { ...grid, kernel, order });
  };

  it.each([3, 5, 7, 9])("matches the reference values and shows order %i", (order) => {
    const errors = reference.patch.rows
      .filter((row) => row[0] === order)
      .map(([, n, value]) => {
        const ours = integral(n, { power: -1 }, order);
        expect(Math.abs(ours - value)).toBeLessThan(1e-14);
        return ours - reference.patch.exact;
      });
    expect(Math.abs(Math.log2(errors[1] / errors[2]) - order)).toBeLessThan(0.2);
  });

  // The normal at the target is along z, so z = O(r²) is the double layer's factor.
  it.each([
    [{ power: -3, vanishing: 2 }, 9, 9, (_x, _y, z) => z],
    [{ power: -3 }, 3, 3, undefined],
    [{ power: -3 }, 7, 7, undefined],
    [{ power: -5, vanishing: 4 }, 7, 7, (_x, _y, z) => z * z],
    [{ power: -2, vanishing: 1 }, 4, 4, (x) => x],
    [{ power: -0.5 }, 5, 5.5, undefined],
    [{ power: 1 }, 7, 7, undefined],
  ])("converges for %o at order %i", (kernel, order, attained, factor) => {
    const [a, b, c] = [32, 64, 128].map((n) => integral(n, kernel, order, factor));
    expect(Math.abs(Math.log2((a - b) / (b - c)) - attained)).toBeLessThan(0.45);
  });

  it("gives the finite part of a Gaussian over r³ on a plane", () => {
    const nodes = Array.from({ length: 128 * 96 }, (_, j) => [
      (Math.floor(j / 96) - 64) / 10,
      ((j % 96) - 48) / 8,
      0,
    ]);
    const value = integrateSurface(
      nodes.map(([x, y]) => Math.exp(-x * x - y * y)),
      {
        points: nodes,
        tangents: [nodes.map(() => [1, 0, 0]), nodes.map(() => [0, 1, 0])],
        shape: [128, 96],
        steps: [0.1, 0.125],
        periodic: false,
        kernel: { power: -3 },
        at: 64 * 96 + 48,
        order: 7,
      },
    );
    expect(value).toBeCloseTo(-2 * Math.PI ** 1.5, 5);
  });

  it.each([1e-30, 1e30])("scales by %d", (scale) => {
    const { phi, grid } = patch(16, scale);
    expect(integrateSurface(phi, { ...grid, kernel: { power: -1 }, order: 9 }) / scale).toBeCloseTo(
      integral(16, { power: -1 }, 9),
      13,
    );
  });

  it("refuses what it cannot do", () => {
    const { phi, grid } = patches.get(16);
    const options = { ...grid, kernel: { power: -1 } };
    expect(() =>
      integrateSurface(
        phi.map(() => 1),
        options,
      ),
    ).toThrow(/must vanish on the edge/);
    expect(() => integrateSurface(phi, { ...options, order: 11 })).toThrow(
      /order must be an integer from 1 to 9/,
    );
    expect(() => integrateSurface(phi, { ...options, kernel: { power: -2 } })).toThrow(/diverges/);
    expect(() =>
      integrateSurface(phi, { ...options, tangents: [grid.tangents[0], grid.tangents[0]] }),
    ).toThrow(/degenerate/);
  });
});
