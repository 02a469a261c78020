import {
  type Complex,
  ConvergenceError,
  cAbs,
  cAdd,
  cExp,
  checkFinite,
  checkFunction,
  checkOptions,
  cMul,
  cScale,
  cSub,
  type Singularity,
} from "@trapezia/core";
import { hybridRule, laguerreRule } from "../ends/rules.js";
import type { Integral } from "./adaptive.js";
import { checkEnd, checkLimit } from "./domain.js";
import { checkAccuracy, INTEGRATE_OPTIONS, type IntegrateOptions, integrateFor } from "./integrate.js";
import {
  type Amplitude,
  checkValue,
  decayDistance,
  FIRST_CUT,
  NO_DECAY,
  NOT_SMOOTH,
  taper,
  WINDOW_LENGTH,
} from "./tails.js";

export interface OscillatoryOptions extends IntegrateOptions {
  /** ω, in radians per unit of x. It may be negative, and zero only between finite limits. */
  frequency: number;
  /**
   * `f` at complex points far out along the real axis, where it must be analytic. A tail then takes 16 values, on
   * a path into the complex plane, instead of 150 on the real axis.
   */
  continuation?: (z: Complex) => Complex;
}

export interface OscillatoryIntegral {
  /** For real f, `re` is the integral of f·cos ωx and `im` that of f·sin ωx. */
  value: Complex;
  error: number;
  evaluations: number;
}

const CALLER = "integrateOscillatory";
const LAGUERRE_NODES = 16;
const ZERO: Complex = { re: 0, im: 0 };

/** A running total of pieces of the integral. */
class Sum implements OscillatoryIntegral {
  value = ZERO;
  error = 0;
  evaluations = 0;
  private readonly accuracy: ReturnType<typeof checkAccuracy>;

  constructor(
    private readonly f: Amplitude,
    private readonly options: OscillatoryOptions,
  ) {
    this.accuracy = checkAccuracy(CALLER, options);
  }

  private call(x: number, distance: number): Complex {
    this.evaluations++;
    return checkValue(CALLER, "f", this.f(x, distance), x);
  }

  private wave(x: number): Complex {
    return cExp({ re: 0, im: this.options.frequency * x });
  }

  private failure(cause: string, value: Complex, error: number): ConvergenceError<OscillatoryIntegral> {
    const { evaluations } = this;
    const message = `${CALLER}: no convergence after ${evaluations} evaluations: ${cause}`;
    return new ConvergenceError(message, { value, error, evaluations });
  }

  /** Adds sign·∫ from a to b. `distance` turns the distance within the piece into that from the nearer limit. */
  add(
    a: number,
    b: number,
    sign: number,
    ends: Pick<IntegrateOptions, "left" | "right">,
    distance: (x: number, d: number) => number,
  ): void {
    const { tolerance, absoluteTolerance, maxEvaluations } = this.accuracy;
    // The real and the imaginary part mostly ask for the same nodes.
    const known = new Map<number, { d: number; value: Complex }>();
    const integrand = (x: number, d: number): Complex => {
      let entry = known.get(x);
      if (entry?.d !== d) {
        entry = { d, value: cMul(this.call(x, distance(x, d)), this.wave(x)) };
        known.set(x, entry);
      }
      return entry.value;
    };
    const part = (name: "re" | "im", size: number): Integral => {
      const { onProgress, signal } = this.options;
      const options = {
        ...ends,
        tolerance: tolerance / 2,
        absoluteTolerance: Math.max(absoluteTolerance, tolerance * size) / 8,
        maxEvaluations,
        onProgress,
        signal,
      };
      try {
        return integrateFor(CALLER, (x, d) => integrand(x, d)[name], a, b, options, this.f.length === 1);
      } catch (error) {
        if (!(error instanceof ConvergenceError)) throw error;
        const best = { value: this.value, error: Number.POSITIVE_INFINITY, evaluations: this.evaluations };
        throw new ConvergenceError(error.message, best);
      }
    };
    const re = part("re", cAbs(this.value));
    const im = part("im", Math.max(cAbs(this.value), Math.abs(re.value)));
    this.value = cAdd(this.value, { re: sign * re.value, im: sign * im.value });
    this.error += re.error + im.error;
  }

  /** ∫ over the half line from x on, in `direction`, by Gauss-Laguerre quadrature up the path on which the wave decays. */
  private complexTail(x: number, direction: number, continuation: (z: Complex) => Complex): Complex {
    const { frequency } = this.options;
    const { nodes, weights } = laguerreRule(LAGUERRE_NODES);
    this.evaluations += LAGUERRE_NODES;
    const sum = nodes.reduce((total, node, k) => {
      const z = { re: x, im: node / frequency };
      return cAdd(
        total,
        cScale(checkValue(CALLER, "continuation", continuation(z), z), weights[k] * Math.exp(-node)),
      );
    }, ZERO);
    return cMul(cMul(sum, this.wave(x)), { re: 0, im: direction / frequency });
  }

  /** The same on the real axis, under a window, with a step of one radian. x lies `distance` from the limit. */
  private realTail(x: number, direction: number, distance: (x: number) => number): Complex {
    const { frequency } = this.options;
    const { nodes, weights, start } = hybridRule("smooth", { order: 32 });
    const step = 1 / Math.abs(frequency);
    let sum = ZERO;
    const add = (radians: number, weight: number): void => {
      const at = x + direction * radians * step;
      const turn = cExp({ re: 0, im: Math.sign(frequency) * direction * radians });
      sum = cAdd(sum, cScale(cMul(this.call(at, distance(at)), turn), weight * step * taper(radians)));
    };
    for (let i = 0; i < nodes.length; i++) add(nodes[i], weights[i]);
    for (let radians = start; radians < WINDOW_LENGTH; radians++) add(radians, 1);
    return cMul(sum, this.wave(x));
  }

  /** Adds sign·∫ over the half line from `origin` in `direction`, moving the cut outwards until the sum settles. */
  addHalfLine(
    origin: number,
    direction: number,
    sign: number,
    end: Partial<Record<"left" | "right", Singularity>>,
    bounded: boolean,
  ): void {
    const { frequency, continuation } = this.options;
    const { tolerance, absoluteTolerance, maxEvaluations } = this.accuracy;
    const distance = (x: number): number => (bounded ? Math.abs(x - origin) : Number.POSITIVE_INFINITY);
    const place = (t: number): number => origin + direction * t;
    let cut = decayDistance((t) => this.call(place(t), distance(place(t))), FIRST_CUT / Math.abs(frequency));
    if (cut === undefined) throw this.failure(NO_DECAY, this.value, Number.POSITIVE_INFINITY);
    let [reached, previous, change] = [0, undefined as Complex | undefined, Number.POSITIVE_INFINITY];
    for (; this.evaluations + Math.abs(frequency) * (cut - reached) < maxEvaluations; cut *= 2) {
      // Under a slow wave, f may vary on a far shorter scale: the pieces grow from unit length.
      while (reached < cut) {
        const grown = Math.max(64 * reached, 64, 2 ** -20 * Math.abs(origin));
        const [from, to] = [reached, Math.min(grown, cut)];
        const near = (x: number, d: number) =>
          bounded && from === 0 && Math.abs(x - origin) < to / 2 ? d : distance(x);
        // The piece is passed the way round in which the caller named its singular end.
        if ("right" in end) this.add(place(to), place(from), -direction * sign, from === 0 ? end : {}, near);
        else this.add(place(from), place(to), direction * sign, from === 0 ? end : {}, near);
        reached = to;
      }
      const tail = continuation
        ? this.complexTail(place(cut), direction, continuation)
        : this.realTail(place(cut), direction, distance);
      const total = cAdd(this.value, cScale(tail, sign));
      if (previous) change = cAbs(cSub(total, previous));
      previous = total;
      if (change <= Math.max(tolerance * cAbs(total), absoluteTolerance, 2 * this.error)) {
        [this.value, this.error] = [total, this.error + change];
        return;
      }
    }
    throw this.failure(NOT_SMOOTH, previous ?? this.value, change);
  }
}

/**
 * ∫ f(x)·e^(iωx) dx from a to b, where either limit may be infinite and `f`, real or complex, may decay as slowly
 * as it likes. Towards an infinite limit it must be smooth and free of oscillation of its own. `left` and `right`
 * describe finite limits, as for `integrate`. The work grows with the number of periods before the tail.
 *
 * @see Alpert, "Hybrid Gauss-trapezoidal quadrature rules" (1999), section 3.3.
 * @example integrateOscillatory((x) => 1 / (1 + x * x), 0, Infinity, { frequency: 1 }).value.re // π/(2e)
 */
export function integrateOscillatory(
  f: Amplitude,
  a: number,
  b: number,
  options: OscillatoryOptions,
): OscillatoryIntegral {
  checkFunction(CALLER, "f", f);
  checkOptions(CALLER, options, [...INTEGRATE_OPTIONS, "frequency", "continuation"]);
  const [aFinite, bFinite] = [checkLimit(CALLER, "a", a), checkLimit(CALLER, "b", b)].map(Number.isFinite);
  const { left, right, continuation } = options;
  if (checkFinite(CALLER, "frequency", options.frequency) === 0 && !(aFinite && bFinite)) {
    throw new RangeError(`${CALLER}: frequency must be nonzero with an infinite limit, got 0; use integrate`);
  }
  if (continuation !== undefined) checkFunction(CALLER, "continuation", continuation);
  if (aFinite) checkEnd(CALLER, "left", left, a);
  if (bFinite) checkEnd(CALLER, "right", right, b);
  const sum = new Sum(f, options);
  const sign = a < b ? 1 : -1;
  if (aFinite && bFinite) sum.add(a, b, 1, { left, right }, (_, d) => d);
  else if (aFinite) sum.addHalfLine(a, Math.sign(b), sign, { left }, true);
  else if (bFinite) sum.addHalfLine(b, Math.sign(a), sign, { right }, true);
  else if (a !== b) for (const direction of [1, -1]) sum.addHalfLine(0, direction, sign, {}, false);
  return { value: { ...sum.value }, error: sum.error, evaluations: sum.evaluations };
}
