// Time and peak memory of each entry point at a usual size and at ten times that, making the input included.
import { fresh, type Suite } from "../harness.js";

const suite: Suite = (report) => {
  for (const [name, usual, unit] of fresh<[string, number, string][]>("scaling.ts")) {
    const runs = [usual, 10 * usual].map((count) =>
      fresh<{ seconds: number; gigabytes: number }>("scaling.ts", name, count),
    );
    const figures = runs.map(
      ({ seconds, gigabytes }) => `${seconds.toFixed(2)} s, ${gigabytes.toFixed(2)} GB`,
    );
    report.figure(`${name}, ${usual.toLocaleString("en")} ${unit}`, figures.join("; then "));
  }
};

export default suite;
