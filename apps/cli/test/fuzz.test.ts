// Any command line gives a result or a clear error. FUZZ_RUNS and FUZZ_SEED make the run longer or different.
import fc from "fast-check";
import { expect, it } from "vitest";
import { trapezia } from "./run.js";

const TABLE = `t,y,note\n${Array.from({ length: 12 }, (_, j) => `${j / 2},${Math.cos(j / 3)},a\n`).join("")}`;
const VALUES = [
  ..."0 1 2 3 4 7 -1 0.5 -0.5 1e-300 1e300 1e10 NaN Infinity 1/0 2i 1+ -1,1 0,0 1,2,3 0,1,0,2 1e308,-1e308 ,".split(
    " ",
  ),
  ..."x t y log exact spectral mirror periodic image tab dmy total - -- a.csv b.npy c.png no/d.csv __proto__ \0 é".split(
    " ",
  ),
  "",
  "(".repeat(5000),
];
/** For each command, a small job that works. Random options are added to it. */
const JOBS = {
  integrate: "a.csv",
  diff: "a.csv",
  filter: "a.csv --cutoff 1",
  rule: "hybrid --order 3",
  scatter: "--potential 0.1*exp(-30*r^2) --k 2 --n 8 --max-iterations 50",
  sphere: "60",
  boundary: "--curve 1 --dirichlet x --probe 0,0",
  poisson: "--shape r-0.6 --dirichlet x --n 16 --probe 0,0",
};

it.each(Object.entries(JOBS))(
  "%s",
  async (name, job) => {
    const help = (await trapezia([name, "--help"])).stdout;
    // MPI would outlive the test in this process.
    const flags = [...help.matchAll(/^ {2}(--[a-z\d-]+)( <)?/gm)].filter(([, flag]) => flag !== "--mpi");
    const option = fc
      .tuple(fc.constantFrom(...flags), fc.constantFrom(...VALUES))
      .map(([[, flag, hasValue], value]) => (hasValue ? [flag, value] : [flag]));
    const property = fc.asyncProperty(fc.array(option, { minLength: 1, maxLength: 3 }), async (options) => {
      const { status, stdout, stderr, list } = await trapezia([name, ...job.split(" "), ...options.flat()], {
        files: { "a.csv": TABLE },
        input: TABLE,
      });
      expect(stderr).not.toMatch(/internal error|not enough memory|\n\s+at |undefined|\[object/);
      if (status === 0) expect(stdout).not.toMatch(/NaN|Infinity|null|undefined/);
      else {
        expect(stderr).toMatch(status === 1 ? /did not converge/ : new RegExp(`^trapezia ${name}: \\S`, "m"));
        expect([stdout, list()]).toEqual(["", ["a.csv"]]);
      }
    });
    await fc.assert(property, {
      numRuns: Number(process.env.FUZZ_RUNS ?? 100),
      seed: Number(process.env.FUZZ_SEED ?? 1),
    });
  },
  3_600_000,
);
