import { everyKernel } from "./every-kernel.mjs";

globalThis.WebAssembly = undefined;
console.log(JSON.stringify(everyKernel()));
