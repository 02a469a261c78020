import type { Progress } from "@trapezia/core";
import { type Formula, parseFormula } from "@trapezia/io";
import type { Request, Result, Upload } from "../protocol.js";

export type Compute = (inputs: Inputs, onProgress: (progress: Progress) => void) => Result;

/** An error that the page shows beside one control. */
export class ControlError extends Error {
  constructor(
    readonly control: string,
    message: string,
  ) {
    super(message);
  }
}

/** Runs `job`, and blames its errors on a control. */
export function blame<T>(control: string, job: () => T): T {
  try {
    return job();
  } catch (error) {
    if (error instanceof ControlError || !(error instanceof Error)) throw error;
    throw new ControlError(control, error.message);
  }
}

/** Reads the settings, which come from a URL and may hold anything. */
export class Inputs {
  constructor(private readonly request: Request) {}

  text(name: string): string {
    return this.request.settings[name] ?? "";
  }

  /** The text as a string literal, for the code that is shown. */
  quoted(name: string): string {
    return JSON.stringify(this.text(name));
  }

  choice<const T extends string>(name: string, choices: readonly T[]): T {
    const found = choices.find((choice) => choice === this.text(name));
    if (!found) throw new ControlError(name, "Choose one of the options.");
    return found;
  }

  formula(name: string, variables: string[]): Formula {
    return blame(name, () => parseFormula(this.text(name), variables));
  }

  /** A real formula as a function that refuses values which are not finite. */
  finite(name: string, variables: string[]): (...values: number[]) => number {
    const { real } = this.formula(name, variables);
    return (...values) => {
      const value = real(...values);
      if (Number.isFinite(value)) return value;
      const place = variables.map((variable, i) => `${variable} = ${brief(values[i])}`).join(", ");
      throw new ControlError(name, `This is not a finite real number${place && ` at ${place}`}.`);
    };
  }

  number(name: string, min = -1e150, max = 1e150): number {
    const value = this.finite(name, [])();
    if (value < min || value > max) throw new ControlError(name, `This must be from ${min} to ${max}.`);
    return value;
  }

  integer(name: string, min: number, max: number): number {
    const value = this.number(name, min, max);
    if (!Number.isInteger(value)) throw new ControlError(name, "This must be a whole number.");
    return value;
  }

  /** The unit vector at the angle that the `angle` control gives in degrees. */
  direction(): number[] {
    const angle = (this.number("angle", -360, 360) * Math.PI) / 180;
    return [Math.cos(angle), Math.sin(angle)];
  }

  file(): Upload {
    if (!this.request.file)
      throw new ControlError("file", "Choose or drop a file. A link keeps the settings, but not the file.");
    return this.request.file;
  }
}

export const brief = (value: number, digits = 3): string =>
  value !== 0 && Math.abs(value) < 1e-3
    ? value.toExponential(digits - 1)
    : String(Number(value.toPrecision(digits)));

/** An error for a logarithmic axis, which cannot show zero; null where a rule does not apply. */
export function errorOf(rule: () => number, exact: number): number | null {
  try {
    return Math.max(Math.abs(rule() - exact), 1e-16 * Math.abs(exact), 1e-20);
  } catch (error) {
    if (error instanceof RangeError) return null;
    throw error;
  }
}
