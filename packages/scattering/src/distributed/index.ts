export { type Slab, slabOf } from "./slabs.js";
export {
  type DistributedScatteringOptions,
  type DistributedSolution,
  solveScatteringDistributed,
} from "./solve.js";
