export { type MpiCommunicator, type MpiOptions, openMpi } from "./world.js";
