// The plans of @trapezia/multipole, in terms of layers.
import type { Complex, ComplexArray } from "@trapezia/core";
import { planHelmholtz, planLaplace, planStokes, type SumOptions } from "@trapezia/multipole";
import { components, dot, interleave, scaleNodes } from "../geometry/vectors.js";
import type { Sum, Trace } from "./kernel.js";

export const splitComplex = (values: Float64Array): ComplexArray => ({
  re: components(values, 2, 0),
  im: components(values, 2, 1),
});

export const joinComplex = ({ re, im }: ComplexArray): Float64Array => interleave(re.length, [re, im]);

/** Each vector of `vectors` dotted with its target's normal. A target may have several. */
function alongNormals(dimension: number, vectors: Float64Array, normals: Float64Array): Float64Array {
  const out = new Float64Array(vectors.length / dimension);
  const each = vectors.length / normals.length;
  for (let i = 0; i < out.length; i++) out[i] = dot(dimension, vectors, i, normals, Math.floor(i / each));
  return out;
}

export function laplaceSums(trace: Trace, options: SumOptions): Sum {
  const plan = planLaplace(options);
  return {
    apply({ single, double }, normals, targetNormals) {
      const { potential, gradient } = plan.apply({
        charges: single,
        dipoles: double && scaleNodes(normals, double),
        gradient: trace !== "value",
        signal: options.signal,
      });
      return trace === "value" ? potential : alongNormals(options.dimension, gradient, targetNormals);
    },
    dispose: () => plan.dispose(),
  };
}

export function helmholtzSums(trace: Trace, wavenumber: Complex, options: SumOptions): Sum {
  const plan = planHelmholtz({ ...options, wavenumber });
  return {
    apply({ single, double }, normals, targetNormals) {
      const moments = double && splitComplex(double);
      const { potential, gradient } = plan.apply({
        charges: single && splitComplex(single),
        dipoles: moments && { re: scaleNodes(normals, moments.re), im: scaleNodes(normals, moments.im) },
        gradient: trace !== "value",
        signal: options.signal,
      });
      if (trace === "value") return joinComplex(potential);
      const [re, im] = [gradient.re, gradient.im].map((part) =>
        alongNormals(options.dimension, part, targetNormals),
      );
      return joinComplex({ re, im });
    },
    dispose: () => plan.dispose(),
  };
}

export function stokesSums(trace: Trace, options: SumOptions): Sum {
  const plan = planStokes(options);
  return {
    apply({ single, double }, normals, targetNormals) {
      const { velocity, pressure, stress } = plan.apply({
        forces: single,
        doubleLayer: double && { density: double, normals },
        stress: trace === "derivative",
        signal: options.signal,
      });
      if (trace === "derivative") return alongNormals(options.dimension, stress, targetNormals);
      return trace === "value" ? velocity : pressure;
    },
    dispose: () => plan.dispose(),
  };
}
