import { openMpi } from "@trapezia/mpi";
import { solveScatteringDistributed } from "../../dist/distributed/index.js";
import { problems } from "./distributed.mjs";

const { scattered, gather } = solveScatteringDistributed({ ...problems.weak, communicator: openMpi() });
const whole = gather(scattered);
if (whole) console.log(JSON.stringify({ re: [...whole.re], im: [...whole.im], held: scattered.re.length }));
