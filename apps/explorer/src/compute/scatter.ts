import { planScattering, type ScatteringPlan } from "@trapezia/scattering";
import { farFieldChart, fieldMap, nodeTable, waveMaps } from "./fields.js";
import { blame, brief, type Compute } from "./inputs.js";
import { type Medium, readMedium } from "./medium.js";

/** The last plan, which serves again while only the direction moves. */
let kept: { k: number; medium: Medium; plan: ScatteringPlan } | undefined;

const isSame = (a: Medium, b: Medium): boolean =>
  a.code === b.code &&
  (["re", "im"] as const).every((part) =>
    a.potential[part].every((value, i) => value === b.potential[part][i]),
  );

export const compute: Compute = (inputs, onProgress) => {
  const k = inputs.number("k", 0.01, 1000);
  const direction = inputs.direction();
  const medium = readMedium(inputs, k);
  const { grid, potential } = medium;
  if (kept?.k !== k || !isSame(kept.medium, medium)) {
    kept?.plan.dispose();
    kept = undefined;
    kept = {
      k,
      medium,
      plan: blame(medium.control, () => planScattering({ grid, wavenumber: k, potential, onProgress })),
    };
  }
  const { plan } = kept;
  const wave = blame("k", () => plan.solve({ incident: { direction }, tolerance: 1e-9, onProgress }));
  return {
    numbers: [
      ["Cross-section", brief(wave.crossSection(), 8)],
      ["Grid", grid.shape.join(" × ")],
      ["Iterations", String(wave.iterations)],
      ["Residual", brief(wave.residual, 2)],
    ],
    figures: [
      ...waveMaps(grid, wave.total),
      { ...fieldMap(grid, "Medium", "V", potential.re), palette: "signed" },
      farFieldChart(wave.farField),
    ],
    warnings: wave.warnings,
    table: nodeTable(grid, { ...wave.total }),
    code: `import { solveScattering } from "@trapezia/scattering";
${medium.code}
const incident = { direction: [${direction.join(", ")}] };
const wave = solveScattering({ grid, wavenumber: ${k}, potential, incident, tolerance: 1e-9 });
console.log(wave.crossSection());`,
  };
};
