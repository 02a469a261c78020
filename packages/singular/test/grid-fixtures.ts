import { readFileSync } from "node:fs";

const read = (name: string) =>
  JSON.parse(readFileSync(new URL(`fixtures/${name}.json`, import.meta.url), "utf8"));

export const tables = read("grid-tables");
export const boxIntegrals = read("box-integrals");
