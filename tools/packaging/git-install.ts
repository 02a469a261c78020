// `npm install git+file://…` of the committed repository gives the command and the `trapezia/NAME` imports.
import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { entryPoints, root } from "../workspace.mjs";
import { checkCommand, project, runTypeScript, scratchFolder } from "./shell.js";

const user = project(join(scratchFolder(), "user"), [`git+${pathToFileURL(root).href.replace(/\/$/, "")}`]);
checkCommand(user);
const imports = entryPoints().map(({ name }) => `import "trapezia/${name}";`);
const example = `import { integrateSamples } from "trapezia/rules";
console.log(integrateSamples([0, 1, 8, 27, 64], { step: 1 }).value);`;
assert.ok(Math.abs(Number(runTypeScript(user, [...imports, example].join("\n"))) - 64) < 1e-12);
console.log("The repository installs from its git URL and runs");
