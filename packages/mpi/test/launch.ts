// Starts real MPI jobs on this machine, for the tests of every package that runs on ranks.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

export interface Ending {
  status: number | null;
  stdout: string;
  stderr: string;
}

export type Launch = (ranks: number, program: URL, ...args: string[]) => Ending;

/** The launcher, with the flags that keep a job on loopback and let it have more ranks than cores. */
function findLauncher(): string[] | undefined {
  for (const command of ["mpirun.mpich", "mpirun"]) {
    const { stdout } = spawnSync(command, ["--version"], { encoding: "utf8" });
    if (stdout?.includes("HYDRA")) return [command, "-iface", process.platform === "darwin" ? "lo0" : "lo"];
    if (stdout?.includes("Open MPI")) return [command, "--oversubscribe", "--mca", "btl", "self,vader"];
  }
  return undefined;
}

/** A test that needs MPI. Without it the test says so and passes, unless TRAPEZIA_REQUIRE_MPI is 1. */
export function testOnMpi(name: string, body: (launch: Launch) => void): void {
  test(name, () => {
    const launcher = findLauncher();
    if (!launcher) {
      expect(
        process.env.TRAPEZIA_REQUIRE_MPI,
        "TRAPEZIA_REQUIRE_MPI is set, but there is no mpirun",
      ).not.toBe("1");
      process.stderr.write(`Left out, since MPI is not installed: ${name}\n`);
      return;
    }
    const [command, ...flags] = launcher;
    body((ranks, program, ...args) =>
      spawnSync(command, [...flags, "-n", `${ranks}`, process.execPath, fileURLToPath(program), ...args], {
        encoding: "utf8",
        timeout: 100_000,
      }),
    );
  });
}

/** The JSON that a job printed, which must have ended well. */
export function reportOf({ status, stdout, stderr }: Ending) {
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}
