// Every export is a promise to users. After a deliberate change, rewrite the reports with `pnpm -C tools test exports -u`.
import { dirname } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { entryPoints } from "../workspace.mjs";

const entries = entryPoints();
const program = ts.createProgram(
  entries.map(({ types }) => types),
  { module: ts.ModuleKind.NodeNext, types: [] },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true });
const resolved = (symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

/** The exported names, then their declarations and those of the package's own types that they mention. */
function report(file) {
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
  const dist = `${file.slice(0, file.lastIndexOf("/dist/"))}/dist`;
  const declarations = new Map();
  const add = (symbol) => {
    for (const node of resolved(symbol).declarations ?? []) {
      const source = node.getSourceFile();
      const isTopLevel = ts.isSourceFile(node.parent) || ts.isVariableDeclaration(node);
      if (!isTopLevel || !dirname(source.fileName).startsWith(dist) || declarations.has(node)) continue;
      declarations.set(
        node,
        printer.printNode(ts.EmitHint.Unspecified, node, source).replace(/^(export )?(declare )?/, ""),
      );
      node.forEachChild(visit);
    }
  };
  const visit = (node) => {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (symbol) add(symbol);
    node.forEachChild(visit);
  };
  exported.forEach(add);
  return `${[
    `Exports: ${exported
      .map(({ name }) => name)
      .sort()
      .join(", ")}`,
    ...[...declarations.values()].sort(),
  ].join("\n\n")}\n`;
}

test.each(entries)("the exports of $name are those of its report", async ({ name, types }) => {
  await expect(report(types.replaceAll("\\", "/"))).toMatchFileSnapshot(
    `exports/${name.replace("/", "-")}.txt`,
  );
});
