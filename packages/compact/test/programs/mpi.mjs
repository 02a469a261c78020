import { openMpi } from "@trapezia/mpi";
import { onProcessGrid, onSegments } from "./segments.mjs";

const world = openMpi();
const first = (lengths) => lengths.slice(0, world.size);
const errors = ["reconcile", "stripes", "transpose"].flatMap((method) =>
  [false, true].map((periodic) => {
    const job = { operation: "derivative", step: 0.1, periodic };
    return onSegments(world, { job, lengths: first([70, 58, 91, 64]), shape: [0, 9], axis: 0, method }).error;
  }),
);
const filter = { operation: "lowPass", cutoff: 0.05, periodic: true };
errors.push(
  onSegments(world, { job: filter, lengths: first([30, 5, 41, 17]), shape: [3, 0], axis: 1 }).error,
);
if (world.size === 4) errors.push(onProcessGrid(world, { grid: [2, 2] }));
if (world.rank === 0) console.log(JSON.stringify(errors));
