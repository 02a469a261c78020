import { startWorkers } from "@trapezia/parallel";
import { compute } from "./compute/index.js";
import { ControlError } from "./compute/inputs.js";
import type { Reply, Request } from "./protocol.js";

const reply = (message: Reply): void => postMessage(message);
const started = startWorkers();

addEventListener("message", async ({ data }: MessageEvent<Request>) => {
  const threads = await started;
  const start = performance.now();
  try {
    const result = await compute(data, (progress) => reply({ kind: "progress", progress }));
    reply({ kind: "result", result, threads, milliseconds: performance.now() - start });
  } catch (error) {
    const message = (error instanceof Error ? error.message : String(error)).replace(/^[\w.]+: /, "");
    reply({ kind: "error", message, control: error instanceof ControlError ? error.control : undefined });
  }
});
