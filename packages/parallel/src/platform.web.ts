import type { Platform } from "./platform.js";

export const platform: Platform = {
  cores: () => globalThis.navigator?.hardwareConcurrency ?? 1,
  // Shared memory needs a cross-origin isolated page, and only a worker may block.
  canShare: () =>
    globalThis.crossOriginIsolated === true &&
    typeof document === "undefined" &&
    typeof Worker === "function",
  spawn(start) {
    const source = `const handle = (${start})(); onmessage = (event) => handle(event.data);`;
    const worker = new Worker(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
    return { post: (message) => worker.postMessage(message) };
  },
};
