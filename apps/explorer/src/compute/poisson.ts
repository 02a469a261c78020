import { implicitBoundary, solvePoisson } from "@trapezia/implicit";
import { decodeDabs } from "../dabs.js";
import { fieldMap, gridCode, nodeTable, squareGrid } from "./fields.js";
import { blame, brief, type Compute, ControlError } from "./inputs.js";

export const compute: Compute = (inputs, onProgress) => {
  const dabs = decodeDabs(inputs.text("sketch"));
  if (dabs.length === 0) throw new ControlError("sketch", "Draw a shape here.");
  const [source, edge] = [inputs.finite("laplacian", ["x", "y"]), inputs.finite("dirichlet", ["x", "y"])];
  const grid = squareGrid(256);
  // A lone dab is a disc of radius 1/√45.
  const levelSet = (x: number, y: number): number =>
    dabs.reduce((rest, [a, b]) => rest - Math.exp(1 - 45 * ((x - a) ** 2 + (y - b) ** 2)), 1);
  return blame("sketch", () => {
    const boundary = implicitBoundary(levelSet, { grid, onProgress });
    const solution = solvePoisson({
      boundary,
      side: "interior",
      source,
      dirichlet: ([x, y]) => edge(x, y),
      onProgress,
    });
    const u = solution.onGrid({ onProgress });
    return {
      numbers: [
        [`u at (${dabs[0].join(", ")})`, brief(solution.at([dabs[0]])[0], 7)],
        ["Area", brief(boundary.volume, 7)],
        ["Perimeter", brief(boundary.measure, 7)],
        ["Iterations", String(solution.iterations)],
      ],
      figures: [{ ...fieldMap(grid, "Solution", "u", u), palette: "magnitude" }],
      warnings: solution.warnings,
      table: nodeTable(grid, { u }),
      code: `import { implicitBoundary, solvePoisson } from "@trapezia/implicit";
import { parseFormula } from "@trapezia/io";

const dabs = ${JSON.stringify(dabs)};
const levelSet = (x, y) => dabs.reduce((rest, [a, b]) => rest - Math.exp(1 - 45 * ((x - a) ** 2 + (y - b) ** 2)), 1);
${gridCode(grid)}
const source = parseFormula(${inputs.quoted("laplacian")}, ["x", "y"]).real;
const edge = parseFormula(${inputs.quoted("dirichlet")}, ["x", "y"]).real;
const boundary = implicitBoundary(levelSet, { grid });
const u = solvePoisson({ boundary, side: "interior", source, dirichlet: ([x, y]) => edge(x, y) });
console.log(u.at([dabs[0]])[0]);`,
    };
  });
};
