import { readFileSync } from "node:fs";
import { type Complex, cAbs, cSub } from "@trapezia/core";
import { expect, test } from "vitest";

export const fixture = (name: string) =>
  JSON.parse(readFileSync(new URL(`fixtures/${name}.json`, import.meta.url), "utf8"));

/** A number, a complex number or a fixture's [re, im], as a complex number. */
export function complex(value: number | number[] | Complex): Complex {
  if (typeof value === "number") return { re: value, im: 0 };
  return Array.isArray(value) ? { re: value[0], im: value[1] } : value;
}

export const relativeError = (got: number | Complex, wanted: number | number[] | Complex): number =>
  cAbs(cSub(complex(got), complex(wanted))) / cAbs(complex(wanted));

/** Tests each function against the rows of its name in a fixture, to 1e-14 × max(1, condition number). */
export function sweep(name: string, functions: Record<string, (...x: never[]) => number | Complex>): void {
  const tables = fixture(name);
  for (const [key, f] of Object.entries(functions)) {
    test(`${key} agrees with mpmath`, () => {
      expect(tables[key].length).toBeGreaterThan(10);
      for (const [input, value, condition] of tables[key]) {
        const x: never[] = input.map((item: number | number[]) =>
          Array.isArray(item) ? complex(item) : item,
        );
        expect(relativeError(f(...x), value), JSON.stringify(input)).toBeLessThan(
          1e-14 * Math.max(1, condition),
        );
      }
    });
  }
}
