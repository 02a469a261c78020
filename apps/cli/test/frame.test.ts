import { lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, it, vi } from "vitest";
import { fieldPanels } from "../src/field-output.js";
import { checkOutputs, writeOutputs } from "../src/files.js";
import { COMMANDS } from "../src/registry.js";
import { Shell } from "../src/shell.js";
import { scratchFolder, trapezia } from "./run.js";

const names = COMMANDS.map(({ name }) => name);

it.each(names)(
  "%s has help with an example, and a section in the manual that names every flag",
  async (name) => {
    const { status, stdout } = await trapezia([name, "--help"]);
    expect(status).toBe(0);
    expect(stdout).toContain(`  trapezia ${name} `);
    const manual = readFileSync(new URL("../../../docs/command.md", import.meta.url), "utf8");
    expect(manual).toContain(`## ${name}\n`);
    const flags = stdout.match(/(?<=^ {2})--[a-z\d-]+/gm);
    expect(flags.filter((flag) => !new RegExp(`${flag}(?![\\w-])`).test(manual))).toEqual([]);
  },
);

it("lists the commands, and gives its version", async () => {
  const { stdout } = await trapezia("--help");
  expect(names.filter((name) => !stdout.includes(`\n  ${name} `))).toEqual([]);
  expect((await trapezia("--version")).stdout).toMatch(/^\d+\.\d+\.\d+/);
});

it.each([
  ["", /Usage/],
  ["integrat", /Did you mean integrate/],
  ["integrate", /missing required argument/],
  ["integrate - --ordre 4", /Did you mean --order/],
  ["integrate - --order four", /--order.*whole number/],
  ["integrate .", /cannot read \.: it is a folder/],
])("exits with 2 for %j", async (line, message) => {
  expect(await trapezia(line)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});

it("keeps control characters in a file off the terminal", async () => {
  const { stdout } = await trapezia("integrate -", { input: "x,\x1b[2Jy\n0,1\n1,1\n" });
  expect(stdout).toContain("\ufffd[2Jy");
});

it("draws a bar only on a terminal, within its width, and clears it", () => {
  const shown = (columns) => {
    let text = "";
    const shell = new Shell({ columns: () => columns, writeError: (part) => (text += part) });
    const clock = vi.spyOn(performance, "now").mockReturnValue(performance.now() + 1000);
    shell.onProgress({ stage: "solve", fraction: 0.5, iteration: 7, residual: 1e-5 });
    clock.mockRestore();
    shell.note("done");
    return text;
  };
  expect(shown(0)).toBe("done\n");
  expect(shown(37)).toBe("\rsolve [############............] 50%\x1b[K\r\x1b[Kdone\n");
});

it("cuts a spike off the colour scale of a wave, and says so", () => {
  const grid = { origin: [0, 0], step: 1, shape: [20, 20] };
  const scaleFor = (peak) =>
    fieldPanels({
      grid,
      re: new Float64Array(400).fill(1).fill(peak, 0, 1),
      im: new Float64Array(400),
      name: "u",
      title: "",
    })[0];
  expect(scaleFor(1.5)).toMatchObject({ range: [-1.5, 1.5], label: "Re u" });
  expect(scaleFor(50)).toMatchObject({ range: [-1, 1], label: "Re u, peaks cut off" });
});

it("writes all outputs or none", async () => {
  const folder = scratchFolder({ "a.csv": "older" });
  const shell = new Shell({ folder });
  const outputs = checkOutputs(shell, ["a.csv", "b.csv"], ["csv"]);
  const vanished = { ...outputs[1], target: join(folder, "gone", "b.csv") };
  await expect(writeOutputs(shell, [outputs[0], vanished], () => "newer")).rejects.toThrow(
    /cannot write b.csv/,
  );
  expect([readdirSync(folder), readFileSync(join(folder, "a.csv"), "utf8")]).toEqual([["a.csv"], "older"]);
});

it("writes through a link", async () => {
  const folder = scratchFolder({ "a.csv": "older" });
  symlinkSync("a.csv", join(folder, "link.csv"));
  const shell = new Shell({ folder });
  await writeOutputs(shell, checkOutputs(shell, ["link.csv"], ["csv"]), () => "new");
  expect([
    lstatSync(join(folder, "link.csv")).isSymbolicLink(),
    statSync(join(folder, "a.csv")).size,
  ]).toEqual([true, 3]);
});
