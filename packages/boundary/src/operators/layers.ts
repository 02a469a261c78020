import { type Complex, type ComplexArray, checkChoice, checkOptions } from "@trapezia/core";
import { customKernel, type KernelTerm } from "../kernels/custom.js";
import { checkWavenumber, helmholtzKernel } from "../kernels/helmholtz.js";
import type { Layers, Trace } from "../kernels/kernel.js";
import { laplaceKernel } from "../kernels/laplace.js";
import { stokesKernel } from "../kernels/stokes.js";
import { splitComplex } from "../kernels/sums.js";
import { LAYER_OPTIONS, type LayerOptions, type LayerPlan, planLayer } from "./layer-plan.js";
import { waveWarnings } from "./wave-resolution.js";

/** The kernel is G, ∂G/∂n_y, ∂G/∂n_x or ∂²G/∂n_x∂n_y. */
export type Layer = "single" | "double" | "adjoint" | "hypersingular";

export type RealLayerPlan = LayerPlan<Float64Array, ArrayLike<number>>;
export type ComplexLayerPlan = LayerPlan<ComplexArray, ComplexArray | ArrayLike<number>>;

function scalarLayer(
  caller: string,
  name: unknown,
): { layer: keyof Layers; trace: Trace; potential: boolean } {
  const layer = checkChoice(caller, "layer", name, ["single", "double", "adjoint", "hypersingular"]);
  if (layer === "single" || layer === "double") return { layer, trace: "value", potential: true };
  return { layer: layer === "adjoint" ? "single" : "double", trace: "derivative", potential: false };
}

/** A layer operator of Laplace's equation, with G = −log r/(2π) or 1/(4πr). The double layer of 1 is −1 inside a body. */
export function planLaplaceLayer(options: LayerOptions & { layer: Layer }): RealLayerPlan {
  const caller = "planLaplaceLayer";
  checkOptions(caller, options, [...LAYER_OPTIONS, "layer"]);
  const { trace, ...kind } = scalarLayer(caller, options.layer);
  return planLayer(caller, options, {
    ...kind,
    kernel: ({ dimension }) => laplaceKernel(dimension, trace),
    present: (values) => values,
  });
}

/** A layer operator of the Helmholtz equation, with G = (i/4)H₀⁽¹⁾(kr) or e^(ikr)/(4πr). */
export function planHelmholtzLayer(
  options: LayerOptions & { layer: Layer; wavenumber: number | Complex },
): ComplexLayerPlan {
  const caller = "planHelmholtzLayer";
  checkOptions(caller, options, [...LAYER_OPTIONS, "layer", "wavenumber"]);
  const { trace, ...kind } = scalarLayer(caller, options.layer);
  const k = checkWavenumber(caller, options.wavenumber);
  return planLayer(caller, options, {
    ...kind,
    kernel: ({ dimension }) => helmholtzKernel(dimension, trace, k),
    present: splitComplex,
    warnings: ({ parts }) =>
      waveWarnings(
        caller,
        parts.map(({ shape }) => shape),
        k,
      ),
  });
}

/**
 * A layer operator of Stokes flow at unit viscosity. Densities, velocities and tractions are packed vectors. On a
 * surface there are the two velocities and the traction of the single layer.
 */
export function planStokesLayer(
  options: LayerOptions & { layer: "single" | "double"; quantity?: "velocity" | "pressure" | "traction" },
): RealLayerPlan {
  const caller = "planStokesLayer";
  checkOptions(caller, options, [...LAYER_OPTIONS, "layer", "quantity"]);
  const layer = checkChoice(caller, "layer", options.layer, ["single", "double"]);
  const quantity = checkChoice(caller, "quantity", options.quantity ?? "velocity", [
    "velocity",
    "pressure",
    "traction",
  ]);
  const trace = ({ velocity: "value", pressure: "pressure", traction: "derivative" } as const)[quantity];
  return planLayer(caller, options, {
    layer,
    potential: quantity !== "traction",
    kernel({ dimension }) {
      if (dimension === 3 && (quantity === "pressure" || (quantity === "traction" && layer === "double"))) {
        throw new RangeError(
          `${caller}: the ${quantity} of the ${layer} layer is available on curves only, got a surface`,
        );
      }
      return stokesKernel(dimension, trace);
    },
    present: (values) => values,
  });
}

/** The operator with your own kernel, a sum of `terms`. It is summed directly, at a cost of count². */
export function planKernelLayer(
  options: Omit<LayerOptions, "tolerance"> & { terms: readonly KernelTerm[] },
): ComplexLayerPlan {
  const caller = "planKernelLayer";
  checkOptions(caller, options, [...LAYER_OPTIONS.filter((name) => name !== "tolerance"), "terms"]);
  return planLayer(caller, options, {
    layer: "single",
    potential: true,
    kernel: (mesh) => customKernel(caller, mesh, options.terms),
    present: splitComplex,
  });
}
