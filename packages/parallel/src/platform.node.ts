/// <reference types="node" />
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Platform } from "./platform.js";

export const platform: Platform = {
  cores: availableParallelism,
  canShare: () => true,
  spawn(start) {
    const source = `import { parentPort } from "node:worker_threads"; parentPort.on("message", (${start})());`;
    const worker = new Worker(new URL(`data:text/javascript,${encodeURIComponent(source)}`), {
      execArgv: [],
    });
    // A worker that fails to start never reports ready, and the others take its share.
    worker.on("error", () => {});
    worker.unref();
    return { post: (message) => worker.postMessage(message) };
  },
};
