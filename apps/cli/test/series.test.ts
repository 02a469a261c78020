import { readNpy, readTable, writeNpy } from "@trapezia/io";
import { describe, expect, it } from "vitest";
import { trapezia } from "./run.js";

const range = (count, at) => Array.from({ length: count }, (_, j) => at(j));
const csv = (header, xs, row) => `${header}\n${xs.map((x) => `${row(x)}\n`).join("")}`;
const unit = range(41, (j) => j / 40);
const SMOOTH = csv("x,exp,note,cube", unit, (x) => [x, Math.exp(x), "ok", x ** 3]);
const worst = (values, exact, xs = unit) => Math.max(...xs.map((x, j) => Math.abs(values[j] - exact(x))));

describe("integrate", () => {
  it("integrates every column of numbers against the first", async () => {
    const { json, stderr } = await trapezia("integrate a.csv --json", { files: { "a.csv": SMOOTH } });
    expect(json.columns).toMatchObject([
      { name: "exp", value: expect.closeTo(Math.E - 1, 13) },
      { name: "cube", value: expect.closeTo(0.25, 14) },
    ]);
    expect(json.columns[0].error).toBeLessThan(1e-10);
    expect(stderr).toMatch(/^warning: left out.*"note"\n$/);
  });

  it("takes the x column, the columns and the order from options", async () => {
    const { json } = await trapezia("integrate - --x cube --column 1 --order 2 --json", {
      input: "x,cube\n0,0\n1,1\n2,8",
    });
    expect(json.columns).toMatchObject([{ name: "x", value: 11, order: 2 }]);
  });

  it("treats every column as data with --step, which may be negative", async () => {
    const { json } = await trapezia("integrate - --step -1/2 --json", { input: "1 2\n2 4\n3 6\n" });
    expect(json.columns.map(({ value }) => value)).toEqual([expect.closeTo(-2, 14), expect.closeTo(-4, 14)]);
  });

  it("reads a European logger's file, with time in seconds", async () => {
    const text =
      "\ufeffPumpe 3\r\n\r\nDatum;Zeit;Fluß\r\n;;l/s\r\n31.12.2023;23:59:00;1,5\r\n01.01.2024;00:00:00;2,5\r\n01.01.2024;00:01:00;3,5\r\n";
    const { stdout } = await trapezia("integrate -", { input: Buffer.from(text, "utf16le") });
    expect(stdout).toMatch(/^Fluß +300 /m);
  });

  it("integrates over a whole period", async () => {
    const { json } = await trapezia("integrate - --step pi/2 --method periodic --json", {
      input: "1\n0\n1\n0",
    });
    expect(json.columns).toMatchObject([{ value: Math.PI, order: "spectral" }]);
  });

  it("passes over the index that pandas writes", async () => {
    const { json } = await trapezia("integrate - --json", { input: ",t,v\n0,0,1\n1,5,1\n2,10,1\n" });
    expect(json.columns).toMatchObject([{ name: "v", value: expect.closeTo(10, 13) }]);
  });

  it.each([
    ["site,v,day\nA,1,2024-01-01\nB,1,2024-01-03", 172_800, /x is taken from "day"/],
    ["v,day\n1,2024-01-01\n1,2024-01-03", 172_800, /x is taken from "day"/],
    ["date,v\n45292,1\n45294,1", 2, /a day, not a second/],
    ["t,v\n20240131,1\n20240201,1", 70, /if they are dates/],
  ])("says what it made of the dates in %j", async (input, value, warning) => {
    const { json } = await trapezia("integrate - --json", { input });
    expect(json.columns).toMatchObject([{ name: "v", value }]);
    expect(json.warnings[0]).toMatch(warning);
  });

  it("writes the running integral of a .npy file", async () => {
    const files = { "y.npy": writeNpy({ shape: [41], re: unit.map(Math.cos) }) };
    const { stdout, file } = await trapezia("integrate y.npy --step 0.025 --cumulative --out s.npy", {
      files,
    });
    expect(stdout).toBe("");
    expect(worst(readNpy(file("s.npy")).re, Math.sin)).toBeLessThan(1e-12);
  });

  it.each([
    ["", "x,y\n0,1\n1,\n2,3", /standard input: line 3, column 2 \("y"\): the cell is empty/],
    ["", "x,y\n0,1\n2,1\n1,3", /line 4: x must only rise or only fall/],
    ["", "y\n1\n2\n3", /one column.*--step/],
    ["", "x,y\n0,1", /at least 2 rows/],
    ["", "site,x,y\na,0,1\nb,1,2", /line 2, column 1.*--x COLUMN/],
    ["", "t,y\n01/02/2024,1\n01/03/2024,2", /set --date-order to dmy or mdy/],
    ["--column y", "y,x\n0,1\n1,2", /first column, which is x/],
    ["--column hieght", "x,height\n0,1\n1,2", /did you mean "height"/],
    ["--x x --step 1", "x,y\n0,1\n1,2", /cannot be used with/],
    ["--step 1e308", "1e308\n1e308", /too large/],
  ])("refuses %j on %j", async (flags, input, message) => {
    expect(await trapezia(`integrate - ${flags}`, { input })).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringMatching(message),
    });
  });
});

describe("diff", () => {
  it("replaces the chosen column, and keeps the header and the rest", async () => {
    const { stdout } = await trapezia("diff - --column exp", { input: SMOOTH });
    const [before, after] = [SMOOTH, stdout].map((text) => readTable(text));
    expect(after.names).toEqual(before.names);
    for (const name of ["x", "note", "cube"]) expect(after.text(name)).toEqual(before.text(name));
    expect(worst(after.numbers("exp"), Math.exp)).toBeLessThan(1e-11);
  });

  it("keeps semicolons and decimal commas, and divides the units", async () => {
    const { stdout } = await trapezia("diff - --order 2", { input: "t;h\ns;m\n0,0;0\n2,0;1\n4,0;2\n" });
    expect(stdout).toBe("t;h\ns;[m/s]\n0,0;0,5\n2,0;0,5\n4,0;0,5\n");
  });

  it("takes abscissae rounded in print as even", async () => {
    const xs = range(31, (j) => j / 30);
    const { json } = await trapezia("diff - --json", {
      input: csv("x,y", xs, (x) => [x.toFixed(3), Math.sin(x)]),
    });
    expect(worst(json.columns[0].values, Math.cos, xs)).toBeLessThan(1e-10);
  });

  it("keeps high order on a stretched grid, for both derivatives", async () => {
    const xs = unit.map(Math.sinh);
    const input = csv("x,y", xs, (x) => [x, Math.sin(2 * x)]);
    const [first, second] = [
      await trapezia("diff - --json", { input }),
      await trapezia("diff - --second --json", { input }),
    ];
    expect(worst(first.json.columns[0].values, (x) => 2 * Math.cos(2 * x), xs)).toBeLessThan(1e-7);
    expect(worst(second.json.columns[0].values, (x) => -4 * Math.sin(2 * x), xs)).toBeLessThan(1e-5);
  });

  it.each(["0,1\n1,2\n2,3\n3,4\n5,5\n6,6", "0,1\n10,1\n10.1,5"])("refuses uneven rows", async (input) => {
    expect(await trapezia("diff -", { input })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/evenly spaced.*at line \d/),
    });
  });
});

describe("filter", () => {
  const times = range(64, (j) => j / 4);
  const wave = (t) => Math.cos(Math.PI * t);
  const input = csv("t,y", times, (t) => [t, 3 + wave(t)]);

  it.each(["--cutoff pi/4", "--period 2", "--frequency 0.5"])(
    "has a gain of a half at %s",
    async (cutoff) => {
      const low = await trapezia(`filter - ${cutoff} --periodic`, { input });
      const high = await trapezia(`filter - ${cutoff} --periodic --high-pass --q 2 --p 2 --out a.tsv`, {
        input,
      });
      expect(worst(readTable(low.stdout).numbers("y"), (t) => 3 + wave(t) / 2, times)).toBeLessThan(1e-13);
      expect(readTable(high.file("a.tsv")).delimiter).toBe("\t");
      expect(worst(readTable(high.file("a.tsv")).numbers("y"), (t) => wave(t) / 2, times)).toBeLessThan(
        1e-13,
      );
    },
  );

  it.each([
    ["", /give one of --cutoff/],
    ["--cutoff 4", /cutoff.*got 4/],
    ["--cutoff -1", /cutoff.*got -1/],
    ["--period 0.3", /--period must be at least 0.5/],
  ])("refuses %j", async (flags, message) => {
    expect(await trapezia(`filter - ${flags}`, { input })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  });
});
