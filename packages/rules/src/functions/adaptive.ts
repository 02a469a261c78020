// Refines the worst panels until the errors add up to the tolerance.
import { Accumulator, ConvergenceError, checkpoint, type RunOptions, type Singularity } from "@trapezia/core";
import { diagnose, diagnosePole } from "./diagnose.js";
import { Panel, planRules } from "./panel.js";
import { Pole, type Sampler } from "./sampler.js";

export interface Integral {
  value: number;
  /** An estimate of |value − integral|, usually far above it. */
  error: number;
  evaluations: number;
}

export interface Task extends Pick<RunOptions, "onProgress" | "signal"> {
  caller: string;
  sampler: Sampler;
  /** At the low and the high limit: how the mapped integrand behaves, and the option that says so. */
  ends: readonly [Singularity, Singularity];
  names: readonly string[];
  sign: number;
  tolerance: number;
  absoluteTolerance: number;
  maxEvaluations: number;
}

/** Thirty decades between the scale of the interval and that of the integrand. */
const MIN_WIDTH = 2 ** -100;
/** A narrower panel, as a part of its distance from the origin, has nodes only a few roundings apart. */
const MIN_RELATIVE_WIDTH = 2 ** -44;
/** An end panel this narrow that is still not converging holds a singularity, however little it adds to the sum. */
const SINGULAR_WIDTH = 2 ** -30;
const SETTLED = 1e-6;
/** While every value is zero, the step is halved down to this part of the interval, in search of a narrow peak. */
const SEARCH_INTERVALS = 6000;

function canSplit({ u, v, width }: Panel, sampler: Sampler): boolean {
  const { x, scale } = sampler.domain.at(u + width / 2, v + width / 2);
  return width > Math.max(MIN_WIDTH, MIN_RELATIVE_WIDTH * Math.max(Math.abs(x / scale), Math.min(u, v)));
}

const isSingularEnd = ({ u, v, width, excess, magnitude }: Panel): boolean =>
  (u === 0 || v === 0) && width <= SINGULAR_WIDTH && excess > SETTLED * magnitude;

export function integrateAdaptively(task: Task): Integral {
  const { caller, sampler, tolerance, absoluteTolerance, maxEvaluations } = task;
  let best: Integral = { value: Number.NaN, error: Number.POSITIVE_INFINITY, evaluations: 0 };
  const failure = (cause: string): ConvergenceError<Integral> => {
    const { evaluations } = sampler;
    const reached = Number.isFinite(best.error)
      ? ` (best: ${best.value} ± ${best.error.toPrecision(2)})`
      : "";
    return new ConvergenceError(
      `${caller}: no convergence after ${evaluations} evaluations${reached}: ${cause}`,
      { ...best, evaluations },
    );
  };
  try {
    const { low, high } = sampler.domain;
    const span = Number.isFinite(high - low) ? ([low, high] as const) : undefined;
    let panels = [new Panel(sampler, planRules(), { u: 0, v: 0, width: 1, span }, task.ends)];
    while (panels[0].magnitude === 0 && panels[0].intervals < Math.min(SEARCH_INTERVALS, maxEvaluations / 2))
      panels[0].halve();
    const probed = new Map<Panel, number>();
    for (;;) {
      const total = new Accumulator();
      let [excess, floor, jitter, worst] = [0, 0, 0, panels[0]];
      for (const panel of panels) {
        total.add(panel.value);
        excess += panel.excess;
        floor += panel.floor;
        jitter += panel.jitter;
        if (panel.excess > worst.excess) worst = panel;
      }
      if (!Number.isFinite(total.value + excess))
        throw failure("the sum overflows, so the integral is divergent or too large");
      best = {
        value: task.sign * total.value,
        error: excess + floor + jitter,
        evaluations: sampler.evaluations,
      };
      const goal = Math.max(tolerance * Math.abs(total.value) - floor, absoluteTolerance - floor, floor);
      let chosen = panels.filter((panel) => panel.excess >= worst.excess / 4);
      if (excess <= goal) {
        const unprobed = panels.filter((panel) => probed.get(panel) !== panel.intervals);
        for (const panel of unprobed) {
          panel.probe();
          probed.set(panel, panel.intervals);
        }
        if (unprobed.length > 0) continue;
        chosen = panels.filter(isSingularEnd);
        if (chosen.length === 0) return best;
      }
      checkpoint(task, {
        stage: "refine",
        fraction: Math.min(sampler.evaluations / maxEvaluations, 1),
        residual: best.error,
      });
      const replaced = new Set<Panel>();
      for (const panel of chosen) {
        const halving = panel.wantsHalving;
        const exhausted = sampler.evaluations + (halving ? panel.intervals : 0) >= maxEvaluations;
        if (exhausted || !canSplit(panel, sampler)) {
          if (!exhausted && panel.intervals < 200) panel.halve();
          else throw failure(diagnose(sampler, panel, task.names, exhausted));
        } else if (halving) panel.halve();
        else {
          panels.push(...panel.split());
          replaced.add(panel);
        }
      }
      panels = panels.filter((panel) => !replaced.has(panel));
    }
  } catch (error) {
    if (!(error instanceof Pole)) throw error;
    throw failure(diagnosePole(sampler, error, task.names));
  }
}
