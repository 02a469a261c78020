// Butterflies of radix 2, 3, 4, 5 and 8. An element is 32 bytes, [re₀ re₁ im₀ im₁], so that two transforms share
// the SIMD lanes. The forward transform decimates in frequency and the inverse in time, so neither reorders its data.
// The inverse is the forward butterfly with real and imaginary parts exchanged. `mode` is a constant at every call,
// and the branches on it fold away.

export const ELEMENT: usize = 32;

// Every product is applied to outputs, which keeps few values live: an inverse stage applies the twiddles of the one
// that follows it. The factor of output k lies at w + k·s/2, for elements s bytes apart.
export const FORWARD = 0;
/** Output 0 has the twiddle 1. */
export const FORWARD_TWIDDLED = 1;
/** The factors are whole elements of the symbol, at w + k·s. */
export const FORWARD_PRODUCT = 2;
export const INVERSE = 3;
export const INVERSE_TWIDDLED = 4;

/** @inline */
export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}
/** @inline */
export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}
/** @inline */
export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** @inline */
function re(p: usize, mode: i32): v128 {
  return mode < INVERSE ? v128.load(p) : v128.load(p, 16);
}

/** @inline */
function im(p: usize, mode: i32): v128 {
  return mode < INVERSE ? v128.load(p, 16) : v128.load(p);
}

/** @inline */
function write(p: usize, x: v128, y: v128, mode: i32): void {
  v128.store(p, mode < INVERSE ? x : y);
  v128.store(p, mode < INVERSE ? y : x, 16);
}

/** Stores (x + iy)(c + is). @inline */
export function writeProduct(p: usize, x: v128, y: v128, c: v128, s: v128, mode: i32): void {
  write(p, sub(mul(x, c), mul(y, s)), add(mul(x, s), mul(y, c)), mode);
}

/** Stores output k. @inline */
function put(p: usize, s: usize, k: usize, x: v128, y: v128, w: usize, mode: i32): void {
  if (mode === FORWARD_PRODUCT) {
    writeProduct(p + k * s, x, y, v128.load(w + k * s), v128.load(w + k * s, 16), mode);
  } else if (mode === INVERSE_TWIDDLED || (mode === FORWARD_TWIDDLED && k > 0)) {
    const at = w + k * (s >> 1);
    writeProduct(p + k * s, x, y, v128.load64_splat(at), v128.load64_splat(at, 8), mode);
  } else write(p + k * s, x, y, mode);
}

/** @inline */
function radix2(p: usize, s: usize, w: usize, mode: i32): void {
  const ar = re(p, mode);
  const ai = im(p, mode);
  const br = re(p + s, mode);
  const bi = im(p + s, mode);
  put(p, s, 0, add(ar, br), add(ai, bi), w, mode);
  put(p, s, 1, sub(ar, br), sub(ai, bi), w, mode);
}

/** Stores a − ib as output j and a + ib as output k. @inline */
function putPair(
  p: usize,
  s: usize,
  j: usize,
  k: usize,
  ar: v128,
  ai: v128,
  br: v128,
  bi: v128,
  w: usize,
  mode: i32,
): void {
  put(p, s, j, add(ar, bi), sub(ai, br), w, mode);
  put(p, s, k, sub(ar, bi), add(ai, br), w, mode);
}

/** @inline */
function radix3(p: usize, s: usize, w: usize, mode: i32): void {
  const half = f64x2.splat(0.5);
  const sine = f64x2.splat(0.8660254037844386);
  const br = re(p + s, mode);
  const bi = im(p + s, mode);
  const cr = re(p + 2 * s, mode);
  const ci = im(p + 2 * s, mode);
  const sr = add(br, cr);
  const si = add(bi, ci);
  const ar = re(p, mode);
  const ai = im(p, mode);
  put(p, s, 0, add(ar, sr), add(ai, si), w, mode);
  putPair(
    p,
    s,
    1,
    2,
    sub(ar, mul(half, sr)),
    sub(ai, mul(half, si)),
    mul(sine, sub(br, cr)),
    mul(sine, sub(bi, ci)),
    w,
    mode,
  );
}

/** The four-point transform of a, b, c, d, stored as outputs first, first + gap, … @inline */
function putFour(
  p: usize,
  s: usize,
  first: usize,
  gap: usize,
  ar: v128,
  ai: v128,
  br: v128,
  bi: v128,
  cr: v128,
  ci: v128,
  dr: v128,
  di: v128,
  w: usize,
  mode: i32,
): void {
  const er = add(ar, cr);
  const fr = sub(ar, cr);
  const ei = add(ai, ci);
  const fi = sub(ai, ci);
  const gr = add(br, dr);
  const hr = sub(br, dr);
  const gi = add(bi, di);
  const hi = sub(bi, di);
  put(p, s, first, add(er, gr), add(ei, gi), w, mode);
  put(p, s, first + 2 * gap, sub(er, gr), sub(ei, gi), w, mode);
  putPair(p, s, first + gap, first + 3 * gap, fr, fi, hr, hi, w, mode);
}

/** @inline */
function radix4(p: usize, s: usize, w: usize, mode: i32): void {
  const b = p + s;
  const c = p + 2 * s;
  const d = p + 3 * s;
  // biome-ignore format: one input a line
  putFour(p, s, 0, 1,
    re(p, mode), im(p, mode),
    re(b, mode), im(b, mode),
    re(c, mode), im(c, mode),
    re(d, mode), im(d, mode), w, mode);
}

/** @inline */
function radix5(p: usize, s: usize, w: usize, mode: i32): void {
  const cos1 = f64x2.splat(0.30901699437494745);
  const cos2 = f64x2.splat(-0.8090169943749475);
  const sin1 = f64x2.splat(0.9510565162951535);
  const sin2 = f64x2.splat(0.5877852522924731);
  const x1r = re(p + s, mode);
  const x1i = im(p + s, mode);
  const x4r = re(p + 4 * s, mode);
  const x4i = im(p + 4 * s, mode);
  const s1r = add(x1r, x4r);
  const d1r = sub(x1r, x4r);
  const s1i = add(x1i, x4i);
  const d1i = sub(x1i, x4i);
  const x2r = re(p + 2 * s, mode);
  const x2i = im(p + 2 * s, mode);
  const x3r = re(p + 3 * s, mode);
  const x3i = im(p + 3 * s, mode);
  const s2r = add(x2r, x3r);
  const d2r = sub(x2r, x3r);
  const s2i = add(x2i, x3i);
  const d2i = sub(x2i, x3i);
  const x0r = re(p, mode);
  const x0i = im(p, mode);
  put(p, s, 0, add(x0r, add(s1r, s2r)), add(x0i, add(s1i, s2i)), w, mode);
  // biome-ignore format: real parts beside imaginary ones
  putPair(p, s, 1, 4,
    add(x0r, add(mul(cos1, s1r), mul(cos2, s2r))), add(x0i, add(mul(cos1, s1i), mul(cos2, s2i))),
    add(mul(sin1, d1r), mul(sin2, d2r)), add(mul(sin1, d1i), mul(sin2, d2i)), w, mode);
  // biome-ignore format: real parts beside imaginary ones
  putPair(p, s, 2, 3,
    add(x0r, add(mul(cos2, s1r), mul(cos1, s2r))), add(x0i, add(mul(cos2, s1i), mul(cos1, s2i))),
    sub(mul(sin2, d1r), mul(sin1, d2r)), sub(mul(sin2, d1i), mul(sin1, d2i)), w, mode);
}

/** @inline */
function radix8(p: usize, s: usize, w: usize, mode: i32): void {
  const root = f64x2.splat(Math.SQRT1_2);
  const x0r = re(p, mode);
  const x0i = im(p, mode);
  const x4r = re(p + 4 * s, mode);
  const x4i = im(p + 4 * s, mode);
  const s0r = add(x0r, x4r);
  const d0r = sub(x0r, x4r);
  const s0i = add(x0i, x4i);
  const d0i = sub(x0i, x4i);
  const x1r = re(p + s, mode);
  const x1i = im(p + s, mode);
  const x5r = re(p + 5 * s, mode);
  const x5i = im(p + 5 * s, mode);
  const s1r = add(x1r, x5r);
  const d1r = sub(x1r, x5r);
  const s1i = add(x1i, x5i);
  const d1i = sub(x1i, x5i);
  const x2r = re(p + 2 * s, mode);
  const x2i = im(p + 2 * s, mode);
  const x6r = re(p + 6 * s, mode);
  const x6i = im(p + 6 * s, mode);
  const s2r = add(x2r, x6r);
  const d2r = sub(x2r, x6r);
  const s2i = add(x2i, x6i);
  const d2i = sub(x2i, x6i);
  const x3r = re(p + 3 * s, mode);
  const x3i = im(p + 3 * s, mode);
  const x7r = re(p + 7 * s, mode);
  const x7i = im(p + 7 * s, mode);
  const s3r = add(x3r, x7r);
  const d3r = sub(x3r, x7r);
  const s3i = add(x3i, x7i);
  const d3i = sub(x3i, x7i);
  putFour(p, s, 0, 2, s0r, s0i, s1r, s1i, s2r, s2i, s3r, s3i, w, mode);
  // biome-ignore format: the differences times 1, (1 − i)/√2, −i and −(1 + i)/√2
  putFour(p, s, 1, 2,
    d0r, d0i,
    mul(root, add(d1r, d1i)), mul(root, sub(d1i, d1r)),
    d2i, f64x2.neg(d2r),
    mul(root, sub(d3i, d3r)), mul(f64x2.neg(root), add(d3r, d3i)), w, mode);
}

// The radix is a type argument, so that the compiler expands one butterfly at each call instead of all five.
export class Radix2 {}
export class Radix3 {}
export class Radix4 {}
export class Radix5 {}
export class Radix8 {}

/** @inline */
export function radixOf<Radix>(): usize {
  if (idof<Radix>() === idof<Radix2>()) return 2;
  if (idof<Radix>() === idof<Radix3>()) return 3;
  if (idof<Radix>() === idof<Radix4>()) return 4;
  return idof<Radix>() === idof<Radix5>() ? 5 : 8;
}

/** The butterfly on the elements at p, p + s, p + 2s, … @inline */
export function butterfly<Radix>(p: usize, s: usize, w: usize, mode: i32): void {
  if (idof<Radix>() === idof<Radix2>()) radix2(p, s, w, mode);
  else if (idof<Radix>() === idof<Radix3>()) radix3(p, s, w, mode);
  else if (idof<Radix>() === idof<Radix4>()) radix4(p, s, w, mode);
  else if (idof<Radix>() === idof<Radix5>()) radix5(p, s, w, mode);
  else radix8(p, s, w, mode);
}
