export { transformLine } from "./line";
export { transformRows } from "./rows";
export { convolveSlabs } from "./slabs";
export { transformKernelRows, transformKernelSlabs } from "./symbol";
