export { hasSimd } from "./heap.js";
export { startWorkers, threadCount } from "./pool.js";
export { type KernelModule, type Kernels, Workspace } from "./workspace.js";
