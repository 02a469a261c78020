// Reading a million-row table: the whole command, start-up and integration included, and the reader alone.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseFormula, readTable } from "@trapezia/io";
import { best, python, type Suite } from "../harness.js";

const ROWS = 1e6;
const STYLES = {
  "6 decimals": (value: number) => value.toFixed(6),
  "19 digits": (value: number) => value.toExponential(18),
};

function runNode(...words: string[]): void {
  const { status, stderr } = spawnSync(process.execPath, words, { encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
}

const suite: Suite = (report) => {
  const main = fileURLToPath(new URL("../../../apps/cli/dist/main.js", import.meta.url));
  const folder = mkdtempSync(join(tmpdir(), "trapezia-bench-"));
  const path = join(folder, "table.csv");
  try {
    for (const [style, format] of Object.entries(STYLES)) {
      const rows = Array.from(
        { length: ROWS },
        (_, j) => `${format(j / 1000)},${format(Math.sin(j / 1000))}\n`,
      );
      writeFileSync(path, `x,y\n${rows.join("")}`);
      const numpy = python<{ genfromtxt: number; loadtxt: number }>("read_table.py", path);
      report.race({
        job: `\`trapezia integrate\` as a process, 10⁶ rows of ${style}`,
        peer: "numpy.genfromtxt",
        ours: best(() => runNode(main, "integrate", path)),
        theirs: numpy?.genfromtxt,
        target: 1,
      });
      report.race({
        job: `readTable, 10⁶ rows of ${style}`,
        peer: "numpy.loadtxt",
        ours: best(() => ["x", "y"].map(readTable(readFileSync(path)).numbers)),
        theirs: numpy?.loadtxt,
      });
    }
    writeFileSync(path, "x,y\n0,1\n1,2\n");
    const [small, bare] = [
      [main, "integrate", path],
      ["-e", "0"],
    ].map((words) => best(() => runNode(...words)).toFixed(0));
    report.figure("`trapezia integrate` on two rows", `${small} ms, of which Node takes ${bare}`);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }

  const { real } = parseFormula("0.7*exp(-40*(x^2 + y^2))", ["x", "y"]);
  const values = new Float64Array(1e6);
  const time = best(() => {
    for (let j = 0; j < values.length; j++) values[j] = real(j * 1e-6, 0.1);
  });
  report.figure("a Gaussian as a formula", `${time.toFixed(0)} ns a point`);
};

export default suite;
