/// <reference types="node" />
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Platform, Thread } from "./platform.js";

/** Starts a worker whose message handler is the value of an expression. */
function spawnWith(handler: string): Thread {
  const source = `import { parentPort } from "node:worker_threads"; parentPort.on("message", ${handler});`;
  const worker = new Worker(new URL(`data:text/javascript,${encodeURIComponent(source)}`), {
    execArgv: [],
  });
  // A worker that fails to start never reports ready, and the others take its share.
  worker.on("error", () => {});
  worker.unref();
  return { post: (message) => worker.postMessage(message), end: () => void worker.terminate() };
}

export const platform: Platform = {
  cores: availableParallelism,
  canShare: () => true,
  spawn: (start) => spawnWith(`(${start})()`),
  spawnModule: (url) =>
    spawnWith(
      `(await import(${JSON.stringify(url)})).serve((url) => import(url), (handler) => process.on("exit", handler))`,
    ),
};
