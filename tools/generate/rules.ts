// Writes the tables of @trapezia/rules: `pnpm tsx tools/generate/rules.ts`, after a build.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { TABLES } from "./rules-tables.js";

const folder = fileURLToPath(new URL("../../packages/rules/src/tables/", import.meta.url));
for (const { file, name, comment, type, imports = "", compute } of TABLES) {
  const header = `// Written by tools/generate/rules.ts. Do not edit.\n${imports}\n/** ${comment} */\n`;
  writeFileSync(
    `${folder}${file}.ts`,
    `${header}export const ${name}: ${type} = ${JSON.stringify(compute())};\n`,
  );
}
execFileSync("pnpm", ["biome", "format", "--write", folder], { stdio: "inherit" });
