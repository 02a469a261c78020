import type { Progress } from "@trapezia/core";
import type { Request, Result, ViewId } from "../protocol.js";
import { type Compute, Inputs } from "./inputs.js";

/** Each view loads only the packages that it needs. */
const modules: Record<ViewId, (inputs: Inputs) => Promise<{ compute: Compute }>> = {
  integrate: () => import("./integrate.js"),
  signal: () => import("./signal.js"),
  scatter: () => import("./scatter.js"),
  boundaries: (inputs) =>
    inputs.choice("problem", ["obstacle", "poisson"]) === "obstacle"
      ? import("./obstacle.js")
      : import("./poisson.js"),
  sphere: () => import("./sphere.js"),
};

export async function compute(request: Request, onProgress: (progress: Progress) => void): Promise<Result> {
  const inputs = new Inputs(request);
  return (await modules[request.view](inputs)).compute(inputs, onProgress);
}
