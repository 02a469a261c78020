import { checkpoint } from "@trapezia/core";
import { BallTree } from "../geometry/ball-tree.js";
import type { Location } from "../geometry/locate.js";
import { jacobians, type Mesh } from "../geometry/mesh.js";
import { gather, interleave, pointOf, scaleNodes, scatter, showPoint } from "../geometry/vectors.js";
import type { Kernel, Layers } from "../kernels/kernel.js";
import { addNearCurve } from "./near-curve.js";
import { addNearSurface } from "./near-surface.js";
import { type Panels, panelsOf } from "./panels.js";
import { Collector, type SumSettings, sumRecords } from "./sources.js";

/** Targets must keep this many spacings from a surface: nearer, the seams between panels would show. */
const SURFACE_CLEARANCE = 0.01;
/** This many spacings from a surface, the error of the trapezoidal rule is about e^(−2π·4) = 1e-11. */
const FAR = 4;
/** A target nearer to a Gauss node than this share of its weight would lose digits if that term were added and taken back. */
const CROWDED = 0.01;

export const isClear = (mesh: Mesh, { height, spacing }: Location): boolean =>
  mesh.dimension === 2 || Math.abs(height) >= SURFACE_CLEARANCE * spacing;

export function checkClear(
  caller: string,
  mesh: Mesh,
  targets: Float64Array,
  index: number,
  location: Location,
): void {
  if (isClear(mesh, location)) return;
  const least = (SURFACE_CLEARANCE * location.spacing).toPrecision(2);
  throw new RangeError(
    `${caller}: points[${index}] = ${showPoint(pointOf(3, targets, index, mesh.origin))} is too close to the surface: it must be at least ${least} away, a hundredth of the spacing of the nodes, got ${Math.abs(location.height).toPrecision(2)}`,
  );
}

export interface PotentialSettings extends SumSettings {
  /** A target on a curve gets the mean of the limits from these sides: 1 for that of the normals, −1 for the other. */
  sides: readonly number[];
}

/** The values of a kernel's potential at targets measured from the mesh's origin, with this normal if it needs one. */
export type Potential = (kernel: Kernel, targets: Float64Array, direction?: Float64Array) => Float64Array;

function crowdsNode(
  { size, records }: Panels,
  near: readonly number[],
  { stride, target }: Collector,
): boolean {
  return near.some((panel) => {
    for (let at = panel * size * stride; at < (panel + 1) * size * stride; at += stride) {
      const apart = (records[at] - target[0]) ** 2 + (records[at + 1] - target[1]) ** 2;
      if (apart < (CROWDED * records[at + stride - 1]) ** 2 * (records[at + 2] ** 2 + records[at + 3] ** 2))
        return true;
    }
    return false;
  });
}

/** The plain sum over all panels, with the share of those near each target replaced by a refined one. */
function sumPanels(
  panels: Panels,
  kernel: Kernel,
  targets: Float64Array,
  direction: Float64Array,
  settings: PotentialSettings,
): Float64Array {
  const { size, records, tree, owners } = panels;
  const dimension = direction.length;
  const out = sumRecords(kernel, records, targets, direction, settings);
  const collector = new Collector(kernel, dimension, direction);
  for (let i = 0; i * dimension < targets.length; i++) {
    const near: number[] = [];
    tree.visit(targets, i, 0, (panel) => near.push(panel));
    if (near.length === 0) continue;
    checkpoint(settings.run);
    near.sort((a, b) => a - b);
    collector.aim(targets, i);
    if (dimension === 2 && crowdsNode(panels, near, collector)) {
      out.fill(0, i * kernel.rows, (i + 1) * kernel.rows);
      [...near, owners.length].forEach((panel, k) => {
        collector.add(records, k === 0 ? 0 : (near[k - 1] + 1) * size, panel * size, 1);
      });
    } else for (const panel of near) collector.add(records, panel * size, (panel + 1) * size, -1);
    if (dimension === 2) addNearCurve(panels, near, settings.sides, collector);
    else addNearSurface(panels, near, collector);
    for (let c = 0; c < kernel.rows; c++) out[i * kernel.rows + c] += collector.total[c];
  }
  return out;
}

/** Evaluates layers anywhere off a surface, and right up to a curve. What it prepares is kept for later calls. */
export function planPotential(
  mesh: Mesh,
  { single, double }: Layers,
  settings: PotentialSettings,
): Potential {
  const { dimension, count } = mesh;
  const areas = jacobians(mesh);
  const none = new Float64Array((single ?? double ?? []).length);
  const densities = interleave(count, [scaleNodes(single ?? none, areas), double ?? none]);
  let panels: Panels | undefined;
  let vicinity: BallTree | undefined;
  return (kernel, targets, direction = new Float64Array(dimension)) => {
    const [near, far]: number[][] = [[], []];
    for (let i = 0; i * dimension < targets.length; i++) {
      let close = dimension === 2;
      if (!close) {
        vicinity ??= new BallTree(
          3,
          mesh.points,
          mesh.spacings.map((spacing) => FAR * spacing),
        );
        vicinity.visit(targets, i, 0, () => {
          close = true;
        });
      }
      (close ? near : far).push(i);
    }
    const out = new Float64Array((targets.length / dimension) * kernel.rows);
    if (far.length > 0) {
      const cells = mesh.weights.map((weight, j) => weight / areas[j]);
      const records = interleave(count, [mesh.points, scaleNodes(mesh.normals, areas), densities, cells]);
      scatter(
        sumRecords(kernel, records, gather(targets, dimension, far), direction, settings),
        kernel.rows,
        far,
        out,
      );
    }
    if (near.length > 0) {
      panels ??= panelsOf(mesh, densities);
      scatter(
        sumPanels(panels, kernel, gather(targets, dimension, near), direction, settings),
        kernel.rows,
        near,
        out,
      );
    }
    return out;
  };
}
