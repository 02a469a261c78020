export { type Communicator, createCommunicator, type Traffic, type Transport } from "./communicator.js";
export { hasSimd } from "./heap.js";
export { type ProcessGrid, processGrid, type Segment, segment } from "./partition.js";
export { startWorkers, threadCount } from "./pool.js";
export { type RankOptions, runRanks, startRanks } from "./ranks.js";
export { type KernelModule, type Kernels, Workspace } from "./workspace.js";
