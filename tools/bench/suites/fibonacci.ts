import { delaunayTriangles, fibonacciDisc, fibonacciSphere, voronoiCells } from "@trapezia/fibonacci";
import { best, fresh, python, type Suite } from "../harness.js";

type Peer = Record<"points" | "morePoints" | "nearest" | "triangles" | "cells", number>;

const suite: Suite = (report) => {
  const peer = python<Peer>("fibonacci.py", "times");
  const numpy = "NumPy, points only";
  const job = "Fibonacci sphere, 10⁶ points with weights";
  report.race({
    job,
    peer: numpy,
    ours: best(() => fibonacciSphere(1e6), { runs: 10 }),
    theirs: peer?.points,
    target: 1,
  });
  const firstCall = (count: number) => fresh<{ time: number; peak: number }>("fibonacci.ts", count);
  const first = Math.min(...[1, 2, 3].map(() => firstCall(1e6).time));
  report.race({ job: `${job}, first call`, peer: numpy, ours: first, theirs: peer?.points });
  const large = "Fibonacci sphere, 10⁷ points with weights";
  report.race({ job: large, peer: numpy, ours: best(() => fibonacciSphere(1e7)), theirs: peer?.morePoints });
  // Fresh pages, not arithmetic, set the time of a large grid; NumPy asks for huge ones, which JavaScript cannot.
  const empty = best(() => [new Float64Array(3e7).fill(1), new Float64Array(1e7).fill(1)]);
  report.figure(`${large}: filling fresh arrays of that size with ones`, `${empty.toFixed(0)} ms`);
  report.figure(`${large}, peak memory`, `${firstCall(1e7).peak.toFixed(2)} GB`);
  report.figure("Fibonacci disc, 10⁶ points with weights", `${best(() => fibonacciDisc(1e6)).toFixed(0)} ms`);

  const { nearest } = fibonacciSphere(1e6);
  const directions = Array.from({ length: 1e5 }, () => {
    const [z, angle] = [2 * Math.random() - 1, 2 * Math.PI * Math.random()];
    return [Math.sqrt(1 - z * z) * Math.cos(angle), Math.sqrt(1 - z * z) * Math.sin(angle), z];
  });
  report.race({
    job: "nearest of 10⁶ points, 10⁵ directions",
    peer: "cKDTree, already built",
    ours: best(() => directions.map(nearest)),
    theirs: peer?.nearest,
  });

  const mesh = fibonacciSphere(1e5);
  report.race({
    job: "Delaunay triangles, 10⁵ points on a sphere",
    peer: "ConvexHull",
    ours: best(() => delaunayTriangles(mesh)),
    theirs: peer?.triangles,
  });
  report.race({
    job: "Voronoi cells with areas, 10⁵ points on a sphere",
    peer: "SphericalVoronoi",
    ours: best(() => voronoiCells(mesh)),
    theirs: peer?.cells,
  });
};

export default suite;
