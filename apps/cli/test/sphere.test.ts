import { readNpy, readTable } from "@trapezia/io";
import { describe, expect, it } from "vitest";
import { trapezia } from "./run.js";

const EXP_Z = 4 * Math.PI * Math.sinh(1);

describe("trapezia sphere", () => {
  it("prints a CSV whose weights integrate e^z", async () => {
    const { status, stdout, stderr } = await trapezia("sphere 1000");
    expect([status, stderr]).toEqual([0, ""]);
    const table = readTable(stdout);
    expect(table.names).toEqual(["x", "y", "z", "weight", "latitude", "longitude"]);
    const [x, y, z, weight, latitude, longitude] = table.names.map((_, c) => table.numbers(c));
    expect(weight).toHaveLength(1000);
    expect(weight.reduce((sum, w, i) => sum + w * Math.exp(z[i]), 0)).toBeCloseTo(EXP_Z, 12);
    expect(Math.sin((latitude[77] * Math.PI) / 180)).toBeCloseTo(z[77], 14);
    expect((longitude[77] * Math.PI) / 180).toBeCloseTo(Math.atan2(y[77], x[77]), 14);
  });

  it("writes the same grid as .npy and GeoJSON", async () => {
    const result = await trapezia(
      "sphere 302 --spirals 3 --unstaggered --radius 2 --out a.npy --out a.geojson --json",
    );
    expect(result.json).toMatchObject({ count: 302, spirals: 3, staggered: false, radius: 2 });
    const { shape, re } = readNpy(result.file("a.npy"));
    expect(shape).toEqual([302, 4]);
    expect([...re.subarray(0, 3)]).toEqual([0, 0, 2]);
    const { type, features } = JSON.parse(result.file("a.geojson").toString());
    expect([type, features.length]).toEqual(["FeatureCollection", 302]);
    expect(features[301].geometry).toEqual({ type: "Point", coordinates: [0, -90] });
    let area = 0;
    for (const { id, properties } of features) {
      expect(properties.weight).toBe(re[4 * id + 3]);
      area += properties.weight;
    }
    expect(area).toBeCloseTo(16 * Math.PI, 11);
  });

  it("prints the grid as GeoJSON or JSON on request", async () => {
    expect((await trapezia("sphere 10 --format geojson")).json.features).toHaveLength(10);
    const { order, points, weights } = (await trapezia("sphere 10 --order 3 --json")).json;
    expect([order, points.length]).toEqual([3, 10]);
    expect(points[0][2]).toBeCloseTo(0.9, 15);
    expect(weights[9]).toBeCloseTo(0.4 * Math.PI, 15);
  });

  it("integrates a formula", async () => {
    expect((await trapezia("sphere 1000 --integrate exp(z) --json")).json.integral).toBeCloseTo(EXP_Z, 13);
    const { stdout } = await trapezia("sphere 1000 --radius 5 --integrate (cos(lat)*cos(lon))^2");
    expect(stdout).toMatch(/^mean +0\.333333333333333$/m);
  });

  it("warns of negative weights", async () => {
    expect((await trapezia("sphere 3000 --spirals 30 --order 20")).stderr).toMatch(
      /some weights are negative/,
    );
  });

  it.each([
    ["sphere 50 --order 12 --out a.csv", /at least 110 for order 12/],
    ["sphere 1000 --spirals 3", /999 and 1002/],
    ["sphere 1e9", /whole number from 1 to 10000000/],
    ["sphere 3e6 --out a.geojson", /at most 2000000 points/],
    ["sphere 10 --out a.png", /must end in \.csv or \.npy or \.geojson/],
    ["sphere 10 --out a.csv --format npy", /does not match/],
    ["sphere 10 --integrate sqrt(z) --out a.csv", /--integrate.*NaN/],
  ])("refuses %s, and writes nothing", async (line, message) => {
    const { status, stdout, stderr, list } = await trapezia(line);
    expect([status, stdout, list()]).toEqual([2, "", []]);
    expect(stderr).toMatch(message);
  });
});
