import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { fastLength, fft } from "../src/index.js";
import { gap, noise } from "./values.js";

function definition({ re, im }) {
  const n = re.length;
  const part = (x, y, sign) =>
    x.map((_, k) =>
      x.reduce((sum, value, j) => {
        const angle = (2 * Math.PI * ((j * k) % n)) / n;
        return sum + value * Math.cos(angle) + sign * y[j] * Math.sin(angle);
      }, 0),
    );
  return { re: part(re, im, 1), im: part(im, re, -1) };
}

test("every length matches the definition, and the inverse undoes it", () => {
  for (const n of [...Array.from({ length: 66 }, (_, i) => i + 1), 250, 509, 1080]) {
    const x = noise(n, n);
    expect(gap(fft(x), definition(x))).toBeLessThan(1e-14 * Math.sqrt(n));
    expect(gap(fft(fft(x), { inverse: true }), x)).toBeLessThan(3e-15);
  }
});

test("three samples are not padded", () => {
  expect(
    gap(fft([1, 2, 3]), { re: [6, -1.5, -1.5], im: [0, 0.8660254037844386, -0.8660254037844386] }),
  ).toBeLessThan(1e-15);
});

test("lines along a middle axis are transformed one by one", () => {
  const x = noise(3 * 7 * 5, 1);
  const whole = fft(x, { shape: [3, 7, 5], axis: 1 });
  for (const start of [0, 4, 36, 74]) {
    const line = ({ re, im }) => ({
      re: new Float64Array(7).map((_, j) => re[start + 5 * j]),
      im: new Float64Array(7).map((_, j) => im[start + 5 * j]),
    });
    expect(gap(line(whole), definition(line(x)))).toBeLessThan(1e-14);
  }
});

test("it works with no WebAssembly at all", () => {
  const script = `delete globalThis.WebAssembly;
    const { fft } = await import("${new URL("../dist/index.js", import.meta.url)}");
    console.log(JSON.stringify([1, 4, 7].map((n) => fft(Array.from({ length: n }, (_, j) => j + 1))).map((x) => ({ re: [...x.re], im: [...x.im] }))));`;
  const results = JSON.parse(
    String(spawnSync(process.execPath, ["--input-type=module", "-e", script]).stdout),
  );
  expect(results).toHaveLength(3);
  for (const result of results) {
    expect(
      gap(result, definition({ re: result.re.map((_, j) => j + 1), im: result.re.map(() => 0) })),
    ).toBeLessThan(1e-13);
  }
});

test("a fast length is close above the one asked for, and has no prime factor above 5", () => {
  for (let least = 16; least < 3000; least += 7) {
    const length = fastLength(least);
    expect(length / least).toBeGreaterThanOrEqual(1);
    expect(length / least).toBeLessThanOrEqual(1.25);
    expect(30n ** 12n % BigInt(length)).toBe(0n);
  }
  expect(() => fastLength(Number.NaN)).toThrow("least must be an integer");
  expect(() => fft([])).toThrow("length of a line");
});
