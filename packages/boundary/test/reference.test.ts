// The problems of Wu & Martinsson's own codes: our errors are at most twice theirs.
import { gmres } from "@trapezia/linalg";
import { expect, it } from "vitest";
import { curve, planLaplaceLayer, solveHelmholtz, solveLaplace, surface } from "../src/index.js";
import { atNodes, dataFor, dot, ellipse, relativeError, sources, star, torus } from "./exact.js";
import reference from "./fixtures/reference-errors.json" with { type: "json" };

const strengths = [1, -0.7, 0.5];
const weighted = (positions) => positions.map((position, i) => [position, strengths[i]]);
const twenty = (f) => Array.from({ length: 20 }, (_, j) => f((Math.PI * j) / 10, j));
/** Below this, errors are rounding and the tolerance of the iteration. */
const FLOOR = 1e-13;

function laplaceErrors(boundary, reach) {
  const field = sources(
    weighted([
      [1.8, 0.5],
      [-1.2, 1.6],
      [-0.4, -1.9],
    ]),
  );
  const targets = twenty(ellipse(0.3));
  const f = atNodes(boundary, (x) => field(x));
  const plan = (layer, order) => planLaplaceLayer({ boundary, layer, order });
  const [single, adjoint] = [plan("single", 2 * reach + 3), plan("adjoint", 3)];
  const solve = (apply, b) =>
    gmres((x, out) => out.set(apply(x)), b, { tolerance: 1e-14, maxIterations: 300, restart: 300 }).x;
  // The plain trapezoidal rule, as in the reference.
  const error = (charges, dipoles) => {
    const values = targets.map((x) => {
      const unit = sources([[x, 1]]);
      return dot(
        atNodes(boundary, (y, n) => [unit(y), unit(y, n)]).map(
          ([s, d], j) => s * charges[j] - d * (dipoles?.[j] ?? 0),
        ),
        boundary.weights,
      );
    });
    return relativeError(
      values,
      targets.map((x) => field(x)),
    );
  };
  const direct = (order) =>
    error(
      solve((x) => adjoint.apply(x).map((y, j) => y - x[j] / 2), plan("hypersingular", order).apply(f)),
      f,
    );
  return [error(solve(single.apply, f)), direct(2 * reach + 1), direct("alternating")];
}

it.each(reference.curve.rows.filter(([order, count]) => count <= 200 || (order === 32 && count === 400)))(
  "the star at nominal order %i with %i nodes",
  (nominal, count, ...expected) => {
    const boundary = curve(star(7), count);
    const reach = nominal / 2 - 1;
    const field = sources(
      weighted([
        [0.3, 0.1],
        [-0.2, 0.3],
        [-0.1, -0.35],
      ]),
      20,
    );
    const targets = twenty(ellipse(2));
    const waves = ["dirichlet", "neumann"].map((condition) => {
      const order = 2 * reach + (condition === "dirichlet" ? 3 : 2);
      const solution = solveHelmholtz({
        boundary,
        side: "exterior",
        wavenumber: 20,
        order,
        ...dataFor(condition, field),
      });
      return relativeError(
        solution.at(targets),
        targets.map((x) => field(x)),
      );
    });
    for (const [i, error] of [...laplaceErrors(boundary, reach), ...waves].entries()) {
      expect(error, reference.curve.columns[i + 2]).toBeLessThan(2 * expected[i] + FLOOR);
    }
  },
);

it.each(reference.torus.rows.filter(([, nu]) => nu <= 48))(
  "the torus at order %i on %i × %i nodes",
  (order, nu, nv, ...expected) => {
    const boundary = surface(torus(1, 0.5, 0.1), [nu, nv]);
    const targets = twenty((longitude, j) => {
      const latitude = (Math.PI / 8) * Math.sin(3 * j);
      return [...ellipse(2.5 * Math.cos(latitude))(longitude + 0.1), 2.5 * Math.sin(latitude)];
    });
    for (let column = 0; column < 4; column++) {
      if (expected[column] === null) continue;
      const wavenumber = column < 2 ? undefined : { re: 2, im: 1 };
      const field = sources(
        weighted([
          [0.3, -0.9, 0],
          [0.5, 0.85, 0],
          [-0.99, -0.1, 0],
        ]),
        wavenumber,
      );
      const options = {
        boundary,
        side: "exterior",
        order,
        tolerance: 1e-7,
        ...dataFor(column % 2 ? "neumann" : "dirichlet", field),
      };
      const solution = wavenumber ? solveHelmholtz({ ...options, wavenumber }) : solveLaplace(options);
      const error = relativeError(
        solution.at(targets),
        targets.map((x) => field(x)),
      );
      expect(error, reference.torus.columns[column + 3]).toBeLessThan(2 * expected[column]);
    }
  },
);
