import { expect, test } from "vitest";
import { TABLES } from "../../../tools/generate/rules-tables.js";

test.each(TABLES)("the table $file is what its generator computes", async ({ file, name, compute }) => {
  const table = await import(`../src/tables/${file}.ts`);
  expect(table[name]).toEqual(compute());
});
