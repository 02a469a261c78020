import { derivative, lowPass } from "@trapezia/compact";
import { best, fresh, python, type Suite } from "../harness.js";

type Peer = { lfilter: number; sosfiltfilt: number };

const suite: Suite = (report) => {
  for (const shape of [
    [250, 25_000],
    [2048, 2048],
    [1, 4_000_000],
  ]) {
    const f = new Float64Array(shape[0] * shape[1]).map((_, i) => Math.sin(0.01 * i));
    const out = new Float64Array(f.length);
    const series = shape[0] === 1;
    for (const axis of series ? [1] : [0, 1]) {
      const where = series ? `${shape[1]} samples` : `${shape.join(" × ")}, axis ${axis}`;
      const options = { shape, axis, out, threads: 1 };
      const peer = python<Peer>("compact.py", ...shape, axis);
      const job = `compact derivative, order 8, ${where}`;
      const ours = best(() => derivative(f, { ...options, step: 1 }), { seconds: 1 });
      report.race({
        job,
        peer: "scipy lfilter, twice",
        ours,
        theirs: peer?.lfilter,
        target: series ? undefined : 3,
      });
      const copies = ours / best(() => out.set(f));
      report.figure(
        job,
        `${copies.toFixed(1)} memcpys`,
        series ? undefined : { text: "at most 3.5", met: copies <= 3.5 },
      );
      report.race({
        job: `tangent Butterworth filter, q = 4, ${where}`,
        peer: "scipy sosfiltfilt",
        ours: best(() => lowPass(f, { ...options, cutoff: 0.3, q: 4, p: 4 })),
        theirs: peer?.sosfiltfilt,
      });
    }
  }
  for (const columns of [25_000, 250_000]) {
    const { array, extra } = fresh<{ array: number; extra: number }>("compact-memory.ts", columns);
    report.figure(
      `compact derivative, 250 × ${columns}, both axes: work memory`,
      `${extra.toFixed(0)} MB beside arrays of ${array.toFixed(0)} MB`,
      {
        text: "no full-size work array",
        met: extra < array,
      },
    );
  }
};

export default suite;
