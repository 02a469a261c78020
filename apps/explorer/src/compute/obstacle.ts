import { type Boundary, curve, solveObstacle } from "@trapezia/boundary";
import { complexArray, type Grid, nodePosition } from "@trapezia/core";
import { farFieldChart, nodeTable, waveMaps } from "./fields.js";
import { blame, brief, type Compute } from "./inputs.js";

const NODES = 192;
const PIXELS = 200;

/** A square about the curve, a little over twice its size. */
function gridAround({ points }: Boundary): Grid {
  const spans = [0, 1]
    .map((d) => points.filter((_, i) => i % 2 === d))
    .map((values) => [Math.min(...values), Math.max(...values)]);
  const side = 2.4 * Math.max(...spans.map(([low, high]) => high - low));
  return {
    origin: spans.map(([low, high]) => (low + high - side) / 2),
    step: side / (PIXELS - 1),
    shape: [PIXELS, PIXELS],
  };
}

export const compute: Compute = (inputs, onProgress) => {
  const [x, y] = [inputs.finite("x", ["t"]), inputs.finite("y", ["t"])];
  const [k, direction, condition] = [
    inputs.number("k", 0.01, 200),
    inputs.direction(),
    inputs.choice("condition", ["soft", "hard"]),
  ];
  const boundary = blame("y", () => curve((t) => [x(t), y(t)], NODES));
  const wave = blame("k", () =>
    solveObstacle({
      boundary,
      wavenumber: k,
      condition,
      incident: { direction },
      tolerance: 1e-10,
      onProgress,
    }),
  );

  onProgress({ stage: "drawing", fraction: 0.5 });
  const grid = gridAround(boundary);
  const nodes = Array.from({ length: PIXELS * PIXELS }, (_, i) => nodePosition(grid, i));
  const outside = wave.contains(nodes);
  const values = wave.totalAt(nodes.filter((_, i) => outside[i]));
  const total = complexArray(nodes.length);
  for (const part of ["re", "im"] as const) {
    let next = 0;
    total[part] = total[part].map((_, i) => (outside[i] ? values[part][next++] : Number.NaN));
  }
  const forward = wave.farField([direction]);
  return {
    numbers: [
      ["Forward far field, |F|", brief(Math.hypot(forward.re[0], forward.im[0]), 9)],
      ["Nodes", String(wave.counts[0])],
      ["Iterations", String(wave.iterations)],
      ["Residual", brief(wave.residual, 2)],
    ],
    figures: [...waveMaps(grid, total), farFieldChart(wave.farField)],
    warnings: wave.warnings,
    table: nodeTable(grid, { ...total }),
    code: `import { curve, solveObstacle } from "@trapezia/boundary";
import { parseFormula } from "@trapezia/io";

const x = parseFormula(${inputs.quoted("x")}, ["t"]).real;
const y = parseFormula(${inputs.quoted("y")}, ["t"]).real;
const boundary = curve((t) => [x(t), y(t)], ${NODES});
const direction = [${direction.join(", ")}];
const wave = solveObstacle({ boundary, wavenumber: ${k}, condition: "${condition}", incident: { direction } });
const { re, im } = wave.farField([direction]);
console.log(Math.hypot(re[0], im[0]));`,
  };
};
