// Every TypeScript example in the manual type-checks and runs, and every link between its pages leads somewhere.
import { execFile, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { promisify } from "node:util";
import ts from "typescript";
import { afterAll, expect, test } from "vitest";
import { codeBlocks, manualPages, root } from "../workspace.mjs";

const pages = manualPages();

// Below tools/, so that the examples find the packages.
mkdirSync(join(root, "tools/.examples"), { recursive: true });
const folder = mkdtempSync(join(root, "tools/.examples/run-"));
writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
afterAll(() => rmSync(folder, { recursive: true }));

const examples = pages.flatMap((page) =>
  codeBlocks(page, "ts").map((source, index) => {
    const name = `${relative(root, page).replace(/\W+/g, "-")}-${index + 1}`;
    writeFileSync(join(folder, `${name}.ts`), source);
    return { name, source };
  }),
);
const options = {
  strict: true,
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2022,
  types: ["node"],
  skipLibCheck: true,
};
const program = ts.createProgram(
  examples.map(({ name }) => join(folder, `${name}.ts`)),
  options,
);
program.emit();

test("the examples type-check", () => {
  const problems = ts.getPreEmitDiagnostics(program);
  expect(
    problems.map(
      ({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`,
    ),
  ).toEqual([]);
});

const openMpi = 'import { openMpi } from "@trapezia/mpi"; openMpi();';
const hasMpi =
  process.env.TRAPEZIA_REQUIRE_MPI ||
  spawnSync(process.execPath, ["--input-type=module", "-e", openMpi], { cwd: folder }).status === 0;
if (!hasMpi) console.warn("MPI is not installed, so the examples that open it are only type-checked.");

test.each(examples.filter(({ source }) => hasMpi || !source.includes("@trapezia/mpi")))(
  "$name runs",
  async ({ name }) => {
    const { stdout } = await promisify(execFile)(process.execPath, [`${name}.js`], { cwd: folder });
    expect(stdout).not.toBe("");
    expect(stdout).not.toMatch(/\bNaN\b|\bundefined\b/);
  },
);

test("links lead to files that exist", () => {
  const broken = pages.flatMap((page) =>
    [
      ...readFileSync(page, "utf8")
        .replace(/```.*?```|`.*?`/gs, "")
        .matchAll(/\]\((?!https?:|#)([^)#]+)/g),
    ]
      .filter(([, target]) => !existsSync(join(dirname(page), target)))
      .map(([, target]) => `${relative(root, page)}: ${target}`),
  );
  expect(broken).toEqual([]);
});
