import { curveRule, planSurfaceRule, type SurfaceTerm } from "@trapezia/singular";
import type { Mesh, Part } from "../geometry/mesh.js";
import type { Shape } from "../geometry/shape.js";
import { entrySize, type Kernel, Pairs, type Stencil } from "../kernels/kernel.js";

export type Order = number | "alternating";

/** Which layers an operator holds. */
export interface Used {
  single: boolean;
  double: boolean;
}

/** The stencil of one part, and a way to fill in its weights for a node. */
interface Rule {
  /** Packed steps (di, dj). A curve is a grid of one row. */
  offsets: Int32Array;
  order: number;
  stencil: Stencil;
  moveTo(node: number): void;
}

/** Long stencils cost next to nothing on a curve, and pay at few nodes a wavelength. */
export const CURVE_ORDER = 48;

const emptyStencil = (size: number): Stencil => ({
  log: new Float64Array(size),
  finite: new Float64Array(size),
  steps: new Int32Array(size),
  alternating: false,
  spacing: 0.5,
  curvature: 0.5,
  terms: [],
});

function ruleOnCurve({ shape, sign }: Part, order: Order): Rule {
  const { count } = shape;
  const alternating = order === "alternating";
  const log = curveRule("log", { order: alternating ? CURVE_ORDER : order, count });
  const finite = curveRule("hypersingular", { order, count });
  const size = 2 * Math.max(log.weights.length, finite.weights.length) - 1;
  const stencil = { ...emptyStencil(size), alternating };
  const offsets = new Int32Array(2 * size);
  for (let place = 1; place < size; place++) {
    const j = Math.ceil(place / 2);
    stencil.steps[place] = place % 2 ? j : -j;
    offsets[2 * place + 1] = stencil.steps[place];
    stencil.log[place] = log.weights[j] ?? 0;
    stencil.finite[place] = (finite.weights[j] ?? 0) * j * j;
  }
  return {
    offsets,
    order: Math.min(log.order, finite.order),
    stencil,
    moveTo(node) {
      stencil.spacing = shape.weights[node];
      stencil.curvature = sign * shape.curvatures[node];
      stencil.log[0] = log.weights[0] - Math.log(stencil.spacing);
      stencil.finite[0] = finite.weights[0] / stencil.spacing ** 2;
    },
  };
}

/** The weights last worked out on each surface, for other kernels and wavenumbers with the same singular terms. */
const shared = new WeakMap<Shape, { key: string; table: Float64Array; filled: Uint8Array }>();
/** 32 MB. On larger surfaces the weights cost little beside a solve, and memory matters more. */
const MAX_SHARED = 2 ** 22;

function ruleOnSurface(shape: Shape, kernel: Kernel, used: Used, order: number, share: boolean): Rule {
  const active = kernel.terms.filter(({ layer }) => used[layer]);
  if (active.length === 0)
    return { offsets: new Int32Array(2), order, stencil: emptyStencil(1), moveTo() {} };
  const terms = active.map(({ power, vanishing }): SurfaceTerm => ({ power, vanishing, order }));
  const [du, dv] = shape.tangents;
  const rule = planSurfaceRule({ points: shape.points, tangents: [du, dv], shape: shape.counts, terms });
  const size = rule.offsets.length / 2;
  const out = new Float64Array(size * terms.length);
  const stencil = emptyStencil(0);
  stencil.terms = kernel.terms.map((term) => {
    const at = active.indexOf(term) * size;
    return at < 0 ? new Float64Array(size) : out.subarray(at, at + size);
  });
  const key = JSON.stringify(terms);
  let store = shared.get(shape);
  if (store?.key !== key) {
    const fits = share && shape.count * out.length <= MAX_SHARED;
    store = fits
      ? { key, table: new Float64Array(shape.count * out.length), filled: new Uint8Array(shape.count) }
      : undefined;
    if (store) shared.set(shape, store);
  }
  return {
    offsets: rule.offsets,
    order: Math.min(...rule.orders),
    stencil,
    moveTo(node) {
      if (store?.filled[node]) {
        out.set(store.table.subarray(node * out.length, (node + 1) * out.length));
        return;
      }
      rule.weights(node, { out });
      store?.table.set(out, node * out.length);
      store?.filled.fill(1, node, node + 1);
    },
  };
}

/** A function that writes the mesh indices of the stencil about a node of the part, counted from the part's start. */
export function neighbourFinder(
  { shape, start }: Part,
  offsets: Int32Array,
): (node: number, out: Int32Array) => void {
  const row = shape.counts[shape.counts.length - 1];
  const reach = offsets.reduce((most, step) => Math.max(most, Math.abs(step)), 0);
  const wrapped = (n: number): Int32Array =>
    Int32Array.from({ length: n + 2 * reach }, (_, i) => (((i - reach) % n) + n) % n);
  const rows = wrapped(shape.count / row).map((i) => start + i * row);
  const columns = wrapped(row);
  return (node, out) => {
    const i = Math.floor(node / row) + reach;
    const j = (node % row) + reach;
    for (let place = 0; place < out.length; place++)
      out[place] = rows[i + offsets[2 * place]] + columns[j + offsets[2 * place + 1]];
  };
}

/** The corrections of a kernel about the nodes of one part, one node at a time. */
export interface Corrector {
  offsets: Int32Array;
  order: number;
  /** These three are filled by `moveTo`. Entries are still to be multiplied by the weights of their sources. */
  neighbours: Int32Array;
  single: Float64Array;
  double: Float64Array;
  moveTo(node: number): void;
}

export function correctorOf(
  mesh: Mesh,
  part: Part,
  kernel: Kernel,
  used: Used,
  order: Order,
  share = true,
): Corrector {
  const rule =
    mesh.dimension === 3 && order !== "alternating"
      ? ruleOnSurface(part.shape, kernel, used, order, share)
      : ruleOnCurve(part, order);
  const size = rule.offsets.length / 2;
  const pairs = new Pairs(mesh.dimension, size);
  const findNeighbours = neighbourFinder(part, rule.offsets);
  const neighbours = new Int32Array(size);
  const single = new Float64Array(size * entrySize(kernel));
  const double = new Float64Array(single.length);
  return {
    offsets: rule.offsets,
    order: rule.order,
    neighbours,
    single,
    double,
    moveTo(node) {
      rule.moveTo(node);
      findNeighbours(node, neighbours);
      pairs.aim(mesh.points, mesh.normals, part.start + node);
      pairs.load(mesh.points, mesh.normals, neighbours);
      kernel.corrections(pairs, rule.stencil, single, double);
    },
  };
}
