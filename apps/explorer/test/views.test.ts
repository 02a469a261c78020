// The computations behind the views, without a browser.
import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { compute } from "../src/compute/index.js";
import { defaultsOf } from "../src/views/controls.js";
import { views } from "../src/views/index.js";

const run = (view, settings = {}, file = undefined) =>
  compute({ view, settings: { ...defaultsOf(views[view]), ...settings }, file }, () => {});

test.each([
  ["integrate", {}],
  ["signal", {}],
  ["signal", { operation: "highPass" }],
  ["scatter", { angle: "30" }],
  ["scatter", { source: "sketch" }],
  ["boundaries", {}],
  ["boundaries", { problem: "poisson" }],
  ["sphere", {}],
])("%s %j opens without warnings, and its code prints its first number", async (view, settings) => {
  const { code, numbers, warnings } = await run(view, settings);
  expect(warnings).toEqual([]);
  const { stdout, stderr } = spawnSync(process.execPath, ["--input-type=module", "-e", code], {
    cwd: new URL("..", import.meta.url),
    encoding: "utf8",
  });
  expect(stderr).toBe("");
  expect(Number(stdout.replace(/\p{Cc}\[\d+m/gu, "")) / Number(numbers[0][1])).toBeCloseTo(1, 5);
});

test.each([
  ["integrate", { formula: "sin(" }, "formula"],
  ["integrate", { formula: "log(x)" }, "formula"],
  ["integrate", { count: "1" }, "count"],
  ["integrate", { source: "file" }, "file"],
  ["signal", { operation: "lowPass", cutoff: "4" }, "cutoff"],
  ["scatter", { k: "0" }, "k"],
  ["scatter", { formula: "1/r" }, "formula"],
  ["boundaries", { y: "t" }, "y"],
  ["boundaries", { problem: "poisson", laplacian: "sqrt(x)" }, "laplacian"],
  ["sphere", { count: "1e9" }, "count"],
])("%s %j blames the control %s", async (view, settings, control) => {
  await expect(run(view, settings)).rejects.toMatchObject({ control });
});

test("Simpson's rule is drawn with its own order", async () => {
  const { x, series } = (await run("integrate", { formula: "exp(x)" })).figures[2];
  const { y } = series.find(({ label }) => label === "Simpson");
  expect(y[x.indexOf(65)] / y[x.indexOf(129)]).toBeCloseTo(16, 1);
});
