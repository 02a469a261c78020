import { readTable } from "@trapezia/io";
import { expect, it } from "vitest";
import { trapezia } from "./run.js";

it("prints Gregory's rule of order 4 as fractions", async () => {
  const { json } = await trapezia("rule gregory --order 4 --digits exact --json");
  expect(json).toEqual({
    family: "gregory",
    nodes: ["0", "1", "2"],
    weights: ["3/8", "7/6", "23/24"],
    start: 3,
    order: 4,
  });
});

it("prints as many digits as are asked for", async () => {
  // Alpert's first rule for a logarithm has the node 1/(2π) and the weight 1/2.
  const { json } = await trapezia("rule hybrid --singularity log --nodes 1 --digits 30 --json");
  expect(json.nodes).toEqual(["0.159154943091895335768883763373"]);
  expect(Number(json.weights[0])).toBe(0.5);
});

it.each([
  "gregory --order 8",
  "midpoint --order 6",
  "nonnegative --order 12",
  "fornberg-reeger --order 6 --nodes 8 --decay 1.06",
  "minimum-norm --order 4 --nodes 6",
  "hybrid --order 8 --singularity -1/3",
])("prints %s as a table whose weights integrate a constant", async (flags) => {
  const { stdout } = await trapezia(`rule ${flags}`);
  const start = Number(/start (\S+)/.exec(stdout)[1]);
  expect(
    readTable(stdout)
      .numbers("weight")
      .reduce((a, b) => a + b),
  ).toBeCloseTo(start - 0.5, 11);
});

it("prints compact rules, and the Gauss-Laguerre nodes", async () => {
  const { interior } = (await trapezia("rule compact --order 4 --digits exact --json")).json;
  expect(interior).toEqual({ cells: ["1/10", "1", "1/10"], weights: ["3/5", "3/5"] });
  const { nodes } = (await trapezia("rule laguerre --nodes 2 --json")).json;
  expect(nodes.map(Number)).toEqual([expect.closeTo(2 - Math.SQRT2, 15), expect.closeTo(2 + Math.SQRT2, 15)]);
});

it.each([
  ["simpson", /one of gregory/],
  ["gregory", /needs --order/],
  ["gregory --order 4 --singularity log", /does not take --singularity/],
  ["gregory --order 1e9", /order/],
  ["hybrid --order 4 --singularity -1", /power/],
  ["hybrid --order 4 --singularity log --digits exact", /exact|rational/],
])("refuses %s", async (flags, message) => {
  expect(await trapezia(`rule ${flags}`)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});
