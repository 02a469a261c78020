import { defineConfig } from "vite";

/** These headers allow shared memory, and so threads. A host that does not send them gets one thread. */
const headers = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

export default defineConfig({
  // Relative links, so that dist/ can be served from any folder.
  base: "./",
  worker: { format: "es" },
  server: { host: "127.0.0.1", headers },
  preview: { host: "127.0.0.1", headers },
});
