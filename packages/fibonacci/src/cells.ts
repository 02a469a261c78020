import { checkNodes, type Nodes, sphereTriangles } from "./triangles.js";

export interface VoronoiCells {
  /** Packed xyz on the sphere. Vertex t is the circumcentre of triangle t of `delaunayTriangles`. */
  vertices: Float64Array;
  /** The vertices of point i's cell, anticlockwise from outside, are corners[offsets[i] .. offsets[i + 1]). */
  corners: Uint32Array;
  offsets: Uint32Array;
  /** The area of each cell. As quadrature weights these are of low order only. */
  areas: Float64Array;
}

/** The outward unit normal of each face of the hull. */
function circumcentres(unit: Float64Array, triangles: Uint32Array): Float64Array {
  const centres = new Float64Array(triangles.length);
  for (let t = 0; t < triangles.length; t += 3) {
    crossFrom(unit, 3 * triangles[t], unit, 3 * triangles[t + 1], 3 * triangles[t + 2], centres, t);
    const length = Math.sqrt(dot(centres, t, centres, t));
    for (let d = 0; d < 3; d++) centres[t + d] /= length;
  }
  return centres;
}

const dot = (u: Float64Array, i: number, v: Float64Array, j: number): number =>
  u[i] * v[j] + u[i + 1] * v[j + 1] + u[i + 2] * v[j + 2];

/** (b − a) × (c − a), for a in `origins` and b, c in `ends`. Subtracting first keeps small triangles accurate. */
function crossFrom(
  origins: Float64Array,
  a: number,
  ends: Float64Array,
  b: number,
  c: number,
  out: Float64Array,
  at: number,
): void {
  for (let d = 0; d < 3; d++) {
    const e = (d + 1) % 3;
    const f = (d + 2) % 3;
    out[at + d] =
      (ends[b + e] - origins[a + e]) * (ends[c + f] - origins[a + f]) -
      (ends[b + f] - origins[a + f]) * (ends[c + e] - origins[a + e]);
  }
}

/** The triangles at each point, in turn round it. */
function fans(count: number, triangles: Uint32Array): Pick<VoronoiCells, "corners" | "offsets"> {
  const offsets = new Uint32Array(count + 1);
  for (let n = 0; n < triangles.length; n++) offsets[triangles[n] + 1]++;
  for (let i = 0; i < count; i++) offsets[i + 1] += offsets[i];
  // Until the last line, an entry is a place in `triangles`.
  const corners = new Uint32Array(triangles.length);
  const filled = offsets.slice();
  for (let n = 0; n < triangles.length; n++) corners[filled[triangles[n]]++] = n;
  const ahead = (n: number, steps: number): number => triangles[n - (n % 3) + ((n + steps) % 3)];
  for (let i = 0; i < count; i++) {
    for (let at = offsets[i] + 1; at < offsets[i + 1] - 1; at++) {
      let next = at;
      while (next < offsets[i + 1] - 1 && ahead(corners[next], 1) !== ahead(corners[at - 1], 2)) next++;
      const displaced = corners[at];
      corners[at] = corners[next];
      corners[next] = displaced;
    }
  }
  for (let n = 0; n < corners.length; n++) corners[n] = Math.floor(corners[n] / 3);
  return { corners, offsets };
}

/**
 * The Voronoi cells of a sphere grid: the part of the sphere that is nearest to each point. Where more than
 * three points lie on one circle, as on a ring of four or more spirals, several vertices coincide.
 */
export function voronoiCells(grid: Nodes): VoronoiCells {
  const caller = "voronoiCells";
  checkNodes(caller, grid, [3]);
  const triangles = sphereTriangles(caller, grid.points);
  const radius = Math.hypot(...grid.points.subarray(0, 3));
  const unit = grid.points.slice();
  for (let n = 0; n < unit.length; n++) unit[n] /= radius;
  const vertices = circumcentres(unit, triangles);
  const areas = new Float64Array(grid.weights.length);
  const { corners, offsets } = fans(areas.length, triangles);
  const normal = new Float64Array(3);
  for (let i = 0; i < areas.length; i++) {
    for (let at = offsets[i], b = 3 * corners[offsets[i + 1] - 1]; at < offsets[i + 1]; at++) {
      // The solid angle Ω of unit vectors a, b, c has tan(Ω/2) = a·(b × c) / (1 + a·b + b·c + c·a).
      const c = 3 * corners[at];
      crossFrom(unit, 3 * i, vertices, b, c, normal, 0);
      const below =
        1 + dot(unit, 3 * i, vertices, b) + dot(vertices, b, vertices, c) + dot(unit, 3 * i, vertices, c);
      areas[i] += 2 * radius * radius * Math.atan2(dot(unit, 3 * i, normal, 0), below);
      b = c;
    }
  }
  for (let n = 0; n < vertices.length; n++) vertices[n] *= radius;
  return { vertices, corners, offsets, areas };
}
