// Stokes sums from dimension + 1 Laplace sums (Tornberg and Greengard 2008). With A = n qᵀ + q nᵀ for the double
// layer, and any centre c,
//
//   φⱼ = Σ (fⱼ G + Aⱼₖ ∂G/∂yₖ),     ψ = Σ (y − c)ⱼ (fⱼ G + Aⱼₖ ∂G/∂yₖ),
//   uᵢ = ½ (φᵢ + ∂ᵢψ − (x − c)ⱼ ∂ᵢφⱼ),    p = −∂ⱼφⱼ,    σᵢₖ = −p δᵢₖ + ∂ᵢ∂ₖψ − (x − c)ⱼ ∂ᵢ∂ₖφⱼ.
//
// Here c is the centre of the point's own leaf, and the translations move it along.
import type { FarField } from "./far-field.js";
import type { Run } from "./machine.js";
import { type Terms, widths } from "./problem.js";
import type { Tree } from "./tree.js";

/** Each point's position from the centre of its leaf. */
function leafOffsets({ points, leaves }: Tree): Float64Array {
  const offsets = points.slice();
  for (const { x, y, z, first, end } of leaves) {
    for (let i = 3 * first; i < 3 * end; i += 3) {
      offsets[i] -= x;
      offsets[i + 1] -= y;
      offsets[i + 2] -= z;
    }
  }
  return offsets;
}

export class StokesFarField {
  private readonly sourceOffsets: Float64Array;
  private readonly targetOffsets: Float64Array;

  constructor(
    private readonly far: FarField,
    private readonly dimension: number,
    sources: Tree,
    targets: Tree,
  ) {
    this.sourceOffsets = leafOffsets(sources);
    this.targetOffsets = sources === targets ? this.sourceOffsets : leafOffsets(targets);
  }

  /** Adds the far field of `strengths` to `field`; both are laid out as for the direct sum. */
  apply(run: Run, terms: Terms, strengths: Float64Array, field: Float64Array): void {
    const { dimension, sourceOffsets, targetOffsets } = this;
    const width = widths("stokes", terms);
    const parts = dimension + 1;
    const allocate = (offsets: Float64Array, slots: number) => ({
      values: run.store.float64((offsets.length / 3) * slots * parts),
      slots,
    });
    const moments = allocate(sourceOffsets, terms.dipoles ? 4 : 1);
    for (let i = 0; i < sourceOffsets.length / 3; i++) {
      const f = width.strength * i;
      for (
        let slot = 0, out = i * moments.slots * parts;
        slot < Math.min(moments.slots, parts);
        slot++, out += parts
      ) {
        for (let j = 0; j < dimension; j++) {
          const value =
            slot === 0
              ? strengths[f + j]
              : strengths[f + 3 + j] * strengths[f + 5 + slot] +
                strengths[f + 6 + j] * strengths[f + 2 + slot];
          moments.values[out + j] = value;
          moments.values[out + dimension] += sourceOffsets[3 * i + j] * value;
        }
      }
    }
    const potentials = allocate(targetOffsets, terms.gradient ? 10 : 4);
    this.far.apply(run, 1 + Number(terms.dipoles) + Number(terms.gradient), moments, potentials);
    const { values, slots } = potentials;
    for (let i = 0; i < targetOffsets.length / 3; i++) {
      const at = i * slots * parts;
      const out = width.field * i;
      let pressure = 0;
      for (let j = 0; j < dimension; j++) pressure -= values[at + (j + 1) * parts + j];
      field[out + 3] += pressure;
      for (let slot = 1; slot < slots; slot++) {
        let sum = values[at + slot * parts + dimension];
        for (let j = 0; j < dimension; j++) sum -= targetOffsets[3 * i + j] * values[at + slot * parts + j];
        if (slot <= dimension) field[out + slot - 1] += (values[at + slot - 1] + sum) / 2;
        // Slots 4, 7 and 9 are the diagonal of the stress.
        else if (slot > 3) field[out + slot] += slot === 4 || slot === 7 || slot === 9 ? sum - pressure : sum;
      }
    }
  }
}
