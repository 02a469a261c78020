import { describe, type Singularity } from "@trapezia/core";
import type { Domain, Integrand } from "./domain.js";

/** Thrown, and caught again, when the integrand is infinite at a node. */
export class Pole extends Error {
  constructor(
    readonly x: number,
    /** The point as the pair of `Domain`. */ readonly u: number,
    readonly v: number,
  ) {
    super(`f is infinite at x = ${x}`);
  }
}

/** Counts and checks the calls of an integrand. */
export class Sampler {
  evaluations = 0;

  constructor(
    private readonly caller: string,
    private readonly f: Integrand,
    readonly domain: Domain,
    /** Whether `f` works from x alone. */
    private readonly ignoresDistance: boolean,
  ) {}

  private call(x: number, distance: number, u: number, v: number): number {
    this.evaluations++;
    const value = this.f(x, distance);
    if (Number.isFinite(value)) return value;
    if (typeof value === "number" && !Number.isNaN(value)) throw new Pole(x, u, v);
    const hint =
      typeof value === "number"
        ? "; if that is a case of 0/0, return its limit or split the interval there"
        : "";
    const Failure = typeof value === "number" ? RangeError : TypeError;
    throw new Failure(`${this.caller}: f must return a number, got ${describe(value)} at x = ${x}${hint}`);
  }

  /** The mapped integrand f·dx/du. A caller may know x better than u and v tell it. */
  at(u: number, v: number, known?: number): number {
    const { x, distance, scale } = this.domain.at(u, v);
    return this.call(known ?? x, distance, u, v) * scale;
  }

  /** The same at a node of the rule for the singular end `limit`. */
  nearEnd(u: number, v: number, limit: number, end: Singularity): number {
    if (!this.ignoresDistance || !Number.isFinite(limit)) return this.at(u, v);
    const { distance, scale } = this.domain.at(u, v);
    const node = roundedNode(limit, limit === this.domain.low ? distance : -distance, end);
    return this.call(node.x, node.distance, u, v) * node.factor * scale;
  }
}

/**
 * Rounding moves a node near a singular limit by a large part of its distance, or onto the limit. An integrand that
 * sees only x is called where the node lands, or just inside, and `factor` scales its value back by the power.
 */
export function roundedNode(limit: number, offset: number, end: Singularity) {
  const least = Math.max(Number.EPSILON * Math.abs(limit), Number.MIN_VALUE);
  const x = limit + Math.sign(offset) * Math.max(Math.abs(offset), least);
  const distance = Math.abs(x - limit);
  const factor = typeof end === "object" && end.power < 0 ? (Math.abs(offset) / distance) ** end.power : 1;
  return { x, distance, factor };
}
