// Writes the API reference to docs/api/ from the sources: `pnpm run docs`.
import { join } from "node:path";
import { Application, TSConfigReader } from "typedoc";
import { entryPoints, root } from "./workspace.mjs";

const entries = entryPoints();
const app = await Application.bootstrap(
  {
    name: "Trapezia",
    entryPoints: entries.map(({ types }) => types.replace(/\bdist\b(.*)\.d\.ts$/, "src$1.ts")),
    tsconfig: join(root, "tools/tsconfig.api.json"),
    readme: "none",
    disableSources: true,
    validation: { notExported: false },
  },
  [new TSConfigReader()],
);
const project = await app.convert();
if (!project || app.logger.hasErrors()) throw new Error("typedoc could not read the sources");
for (const module of project.children ?? []) module.name = `@trapezia/${module.name.replace(/\/src\b/, "")}`;
await app.generateDocs(project, join(root, "docs/api"));
