// The milliseconds of one first call in a fresh process: `integrate POWER` or `hybridRule POWER`.
import { hybridRule, integrate } from "@trapezia/rules";

const power = Number(process.argv[3]);
const start = performance.now();
if (process.argv[2] === "integrate") integrate((x) => x ** power * Math.cos(x), 0, 1, { left: { power } });
else hybridRule({ power }, { nodeCount: 16 });
console.log(performance.now() - start);
