// The Stokes kernels for unit viscosity. With d = x − y, n = n_y, m = n_x, D the dimension and ω = 2π or 4π:
//
//              single layer                              double layer
//   velocity   (g I + d dᵀ/r^D)/(2ω), g = −log r or 1/r  D (d·n) d dᵀ/(ω r^(D+2))
//   pressure   d/(ω r^D)                                 2 (D (d·n) d/r² − n)/(ω r^D)
//   traction   −D (d·m) d dᵀ/(ω r^(D+2))                 see `doubleTraction`
import { dot3, type Kernel, type Pairs, type Stencil, type Trace } from "./kernel.js";
import { stokesSums } from "./sums.js";

/** Writes a·I + b·d dᵀ as block j. */
function writeBlock(
  { dimension, differences }: Pairs,
  j: number,
  a: number,
  b: number,
  out: Float64Array,
): void {
  for (let p = 0, at = j * dimension * dimension; p < dimension; p++) {
    for (let q = 0; q < dimension; q++)
      out[at++] = (p === q ? a : 0) + b * differences[3 * j + p] * differences[3 * j + q];
  }
}

/** In the plane: (m nᵀ + (m·n − 8 c_m c_n) e eᵀ + c_n e mᵀ + c_m n eᵀ + c_m c_n I)/(πr²), with e = d/r, c = e·normal. */
function doubleTraction(pairs: Pairs, j: number, out: Float64Array): void {
  const { differences: d, normals: n, targetNormal: m } = pairs;
  const inverse = 1 / pairs.distances[j] ** 2;
  const cm = dot3(d, j, m, 0) * inverse;
  const cn = dot3(d, j, n, j) * inverse;
  writeBlock(pairs, j, (cm * cn) / inverse, dot3(n, j, m, 0) * inverse - 8 * cm * cn, out);
  for (let p = 0, at = 4 * j; p < 2; p++) {
    for (let q = 0; q < 2; q++, at++) {
      const rest = m[p] * n[3 * j + q] + cn * d[3 * j + p] * m[q] + cm * n[3 * j + p] * d[3 * j + q];
      out[at] = ((out[at] + rest) * inverse) / Math.PI;
    }
  }
}

function writeValues(trace: Trace, pairs: Pairs, single: Float64Array, double: Float64Array): void {
  const { dimension, count, differences, distances, normals, targetNormal } = pairs;
  const sphere = dimension === 2 ? 2 * Math.PI : 4 * Math.PI;
  for (let j = 0; j < count; j++) {
    const inverse = 1 / distances[j];
    const flux = (inverse * inverse * (dimension === 2 ? 1 : inverse)) / sphere;
    const stress = dimension * flux * inverse * inverse;
    const alongSource = dot3(differences, j, normals, j);
    if (trace === "value") {
      writeBlock(pairs, j, (dimension === 2 ? Math.log(inverse) : inverse) / (2 * sphere), flux / 2, single);
      writeBlock(pairs, j, 0, stress * alongSource, double);
    } else if (trace === "derivative") {
      writeBlock(pairs, j, 0, -stress * dot3(differences, j, targetNormal, 0), single);
      if (dimension === 2) doubleTraction(pairs, j, double);
    } else {
      for (let c = 0; c < dimension; c++) {
        single[j * dimension + c] = flux * differences[3 * j + c];
        double[j * dimension + c] =
          2 * (stress * alongSource * differences[3 * j + c] - flux * normals[3 * j + c]);
      }
    }
  }
}

function correctCurve(
  trace: Trace,
  pairs: Pairs,
  stencil: Stencil,
  single: Float64Array,
  double: Float64Array,
): void {
  const { log, finite, curvature } = stencil;
  const [nx, ny] = pairs.targetNormal;
  const tangential = (a: number, b: number): number[] => [
    a + b * ny * ny,
    -b * nx * ny,
    -b * nx * ny,
    a + b * nx * nx,
  ];
  if (trace === "value") {
    for (let j = 1; j < pairs.count; j++) writeBlock(pairs, j, log[j] / (4 * Math.PI), 0, single);
    single.set(tangential(log[0] / (4 * Math.PI), 1 / (4 * Math.PI)));
    double.fill(0, 0, 4 * pairs.count).set(tangential(0, -curvature / (2 * Math.PI)));
    return;
  }
  writeValues(trace, pairs, single, double);
  const size = trace === "pressure" ? 2 : 4;
  for (let at = size; at < size * pairs.count; at++) {
    // The traction of the single layer is smooth, and needs no correction.
    single[at] *= trace === "pressure" ? finite[Math.floor(at / size)] : 0;
    double[at] *= finite[Math.floor(at / size)];
  }
  const pole = finite[0] / Math.PI;
  single.set(trace === "pressure" ? [0, 0] : tangential(0, -curvature / (2 * Math.PI)));
  double.set(trace === "pressure" ? [-pole * nx, -pole * ny] : tangential(pole, 0));
}

function correctSurface(
  trace: Trace,
  pairs: Pairs,
  { terms }: Stencil,
  single: Float64Array,
  double: Float64Array,
): void {
  const { differences, normals, targetNormal } = pairs;
  const stress = 3 / (4 * Math.PI);
  for (let j = 0; j < pairs.count; j++) {
    if (trace === "value") {
      writeBlock(pairs, j, terms[0][j] / (8 * Math.PI), terms[1][j] / (8 * Math.PI), single);
      writeBlock(pairs, j, 0, stress * terms[2][j] * dot3(differences, j, normals, j), double);
    } else writeBlock(pairs, j, 0, -stress * terms[0][j] * dot3(differences, j, targetNormal, 0), single);
  }
}

/** On a surface it has corrections for both velocities and for the traction of the single layer. */
export function stokesKernel(dimension: number, trace: Trace): Kernel {
  return {
    rows: trace === "pressure" ? 1 : dimension,
    columns: dimension,
    complex: false,
    hypersingular: trace !== "value",
    terms:
      trace === "value"
        ? [
            { layer: "single", power: -1, vanishing: 0 },
            { layer: "single", power: -3, vanishing: 2 },
            { layer: "double", power: -5, vanishing: 4 },
          ]
        : [{ layer: "single", power: -5, vanishing: 4 }],
    values: (pairs, single, double) => writeValues(trace, pairs, single, double),
    corrections: (pairs, stencil, single, double) =>
      (dimension === 2 ? correctCurve : correctSurface)(trace, pairs, stencil, single, double),
    plan: (options) => stokesSums(trace, options),
  };
}
