import type { Command } from "commander";
import type { Shell } from "./shell.js";

interface Entry {
  name: string;
  summary: string;
  /** Only the command that runs is loaded, with its packages, which keeps start-up quick. */
  load(): Promise<{ define(command: Command, shell: Shell): void }>;
}

export const COMMANDS: readonly Entry[] = [
  {
    name: "integrate",
    summary: "integrate the columns of a table",
    load: () => import("./commands/integrate.js"),
  },
  { name: "diff", summary: "differentiate the columns of a table", load: () => import("./commands/diff.js") },
  {
    name: "filter",
    summary: "smooth the columns of a table, or remove their trend",
    load: () => import("./commands/filter.js"),
  },
  {
    name: "rule",
    summary: "print the nodes and weights of a quadrature rule",
    load: () => import("./commands/rule.js"),
  },
  {
    name: "scatter",
    summary: "send a wave through a medium, in 2D or 3D",
    load: () => import("./commands/scatter.js"),
  },
  {
    name: "boundary",
    summary: "solve a Laplace, Helmholtz or Stokes problem inside or outside curves",
    load: () => import("./commands/boundary.js"),
  },
  {
    name: "poisson",
    summary: "solve a Poisson problem on a shape from a formula or a picture",
    load: () => import("./commands/poisson.js"),
  },
  {
    name: "sphere",
    summary: "write Fibonacci points on a sphere, with high-order weights",
    load: () => import("./commands/sphere.js"),
  },
  {
    name: "example",
    summary: "send a wave through a head, and check the answer",
    load: () => import("./commands/example.js"),
  },
];
