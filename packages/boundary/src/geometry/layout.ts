import { checkInteger } from "@trapezia/core";
import { BallTree } from "./ball-tree.js";
import { type Boundary, MAX_NODES, shapeOf } from "./boundary.js";
import { findCrossing } from "./crossing.js";
import { locate } from "./locate.js";
import { type Mesh, meshOf } from "./mesh.js";
import type { Shape } from "./shape.js";
import { pointOf, showPoint, translate } from "./vectors.js";

/** One boundary, or several that do not touch. The body is what an odd number of them enclose. */
export type Boundaries = Boundary | readonly Boundary[];

export type Side = "interior" | "exterior";

/** How boundaries lie inside one another. */
export interface Layout {
  shapes: Shape[];
  /** The smallest shape that encloses each one, or −1. */
  parents: number[];
  /** 1 for the outside of a body, −1 for a hole: the sign that turns a shape's normals out of the body. */
  signs: number[];
  warnings: string[];
}

/**
 * For each part, the greatest ratio of its spacing to the distance from a node of another part. Ratios under
 * `least` count as zero.
 */
export function crowding(mesh: Mesh, least: number): { ratio: number; node: number }[] {
  const { dimension, points, spacings, owners, parts } = mesh;
  const worst = parts.map(({ start }) => ({ ratio: 0, node: start }));
  if (parts.length === 1) return worst;
  const tree = new BallTree(
    dimension,
    points,
    spacings.map((spacing) => spacing / least),
  );
  for (let j = 0; j < mesh.count; j++) {
    tree.visit(points, j, 0, (node, apart) => {
      const ratio = spacings[node] / apart;
      if (owners[node] !== owners[j] && ratio > worst[owners[node]].ratio)
        worst[owners[node]] = { ratio, node };
    });
  }
  return worst;
}

function checkApart(caller: string, shapes: Shape[]): void {
  const crossing = findCrossing(shapes);
  if (crossing) {
    const { first, second, near } = crossing;
    throw new RangeError(
      `${caller}: boundary[${first}] and boundary[${second}] cross near ${showPoint(near)}; they must lie apart`,
    );
  }
  const mesh = meshOf(
    shapes,
    shapes.map(() => 1),
  );
  // Nodes a millionth of a step apart are meant to coincide.
  const touching = crowding(mesh, 1e6).find(({ ratio }) => ratio > 0);
  if (touching) {
    const place = showPoint(pointOf(mesh.dimension, mesh.points, touching.node, mesh.origin));
    throw new RangeError(
      `${caller}: boundary[${mesh.owners[touching.node]}] touches another at ${place}; they must lie apart`,
    );
  }
}

export function layoutOf(caller: string, boundaries: Boundaries): Layout {
  const several = Array.isArray(boundaries);
  const list: unknown[] = several ? Array.from(boundaries) : [boundaries];
  if (list.length === 0)
    throw new RangeError(`${caller}: boundary must hold at least one curve or surface, got none`);
  const shapes = list.map((item, i) => shapeOf(caller, several ? `boundary[${i}]` : "boundary", item));
  const { dimension } = shapes[0];
  if (shapes.some((shape) => shape.dimension !== dimension)) {
    throw new RangeError(`${caller}: boundary must be all curves or all surfaces, got both`);
  }
  checkInteger(
    caller,
    "the number of nodes",
    shapes.reduce((sum, { count }) => sum + count, 0),
    1,
    MAX_NODES,
  );
  if (shapes.length > 1) checkApart(caller, shapes);

  const meshes: Mesh[] = [];
  const encloses = (outer: number, inner: Shape): boolean => {
    const { centre, radius, content } = shapes[outer];
    if (content <= inner.content) return false;
    const point = translate(
      inner.points.subarray(0, dimension),
      inner.centre.map((x, c) => x - centre[c]),
    );
    // The radius is that of the nodes, and a coarse boundary bulges between them.
    if (Math.hypot(...point) > 1.5 * radius) return false;
    meshes[outer] ??= meshOf([shapes[outer]], [1]);
    return locate(meshes[outer], point, 0).height < 0;
  };
  const enclosing = shapes.map((shape) => [...shapes.keys()].filter((outer) => encloses(outer, shape)));
  return {
    shapes,
    parents: enclosing.map((all) => all.find((outer) => enclosing[outer].length === all.length - 1) ?? -1),
    signs: enclosing.map((all) => (all.length % 2 === 0 ? 1 : -1)),
    warnings: shapes.flatMap(({ warnings }, i) =>
      warnings.map((text) => (shapes.length > 1 ? `boundary[${i}]: ${text}` : text)),
    ),
  };
}

/** The connected regions on one side, each as the indices of the shapes that bound it. */
export function regionsOf({ parents, signs }: Layout, side: Side): number[][] {
  const regions = new Map<number, number[]>();
  signs.forEach((sign, i) => {
    const outer = (sign === 1) === (side === "interior") ? i : parents[i];
    const members = regions.get(outer) ?? [];
    members.push(i);
    regions.set(outer, members);
  });
  return [...regions.values()];
}
