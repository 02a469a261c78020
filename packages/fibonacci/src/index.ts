export { type VoronoiCells, voronoiCells } from "./cells.js";
export { fibonacciDisc } from "./disc.js";
export type { FibonacciGrid, FibonacciOptions } from "./grid.js";
export { errorMoment } from "./moments.js";
export { fibonacciPlane } from "./plane.js";
export { polarWeights } from "./polar.js";
export { type FibonacciSphere, fibonacciSphere } from "./sphere.js";
export type { SpiralOptions } from "./spiral.js";
export { delaunayTriangles } from "./triangles.js";
