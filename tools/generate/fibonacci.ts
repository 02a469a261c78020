// Writes the one table of @trapezia/fibonacci: `pnpm tsx tools/generate/fibonacci.ts`, after a build.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { MAX_ORDER, solveConditions } from "../../packages/fibonacci/src/polar.js";

const file = fileURLToPath(new URL("../../packages/fibonacci/src/default-corrections.ts", import.meta.url));
const corrections = solveConditions(MAX_ORDER, { staggered: true, spirals: 1 });
writeFileSync(
  file,
  `// Written by tools/generate/fibonacci.ts. Do not edit.

/** The polar weights of one staggered spiral at order ${MAX_ORDER}. Solving for them would dominate a first call. */
export const DEFAULT_CORRECTIONS: readonly number[] = [${corrections.join(", ")}];
`,
);
execFileSync("pnpm", ["biome", "format", "--write", file], { stdio: "inherit" });
