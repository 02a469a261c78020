import { exercise, misbehave } from "../../../parallel/test/programs/tasks.mjs";
import { openMpi } from "../../dist/index.js";

const [how] = process.argv.slice(2);
const world = openMpi();
if (how === "exercise") {
  const report = { ...exercise(world), same: openMpi() === world, hooks: process.env.UCX_MEM_EVENTS };
  if (world.rank === 0) console.log(JSON.stringify(report));
} else if (how === "abort") {
  if (world.rank === 1) world.abort("the input is missing", 2);
  world.barrier();
} else if (how === "reject") {
  if (world.rank === 1) await Promise.reject(new Error("a promise was broken"));
  world.barrier();
} else misbehave(world, { how });
