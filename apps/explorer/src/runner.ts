import type { Reply, Request } from "./protocol.js";

/** A job older than this is abandoned for a newer one. A younger one may finish, which keeps the worker warm. */
const PATIENCE_MS = 1500;

/** Runs one request at a time in a worker, and reports only on the latest. */
export class Runner {
  private worker: Worker | undefined;
  private busy = false;
  private waiting: Request | undefined;
  private timer: number | undefined;
  private listener: (reply: Reply) => void = () => {};

  run(request: Request, listener: (reply: Reply) => void): void {
    this.listener = listener;
    this.waiting = request;
    if (!this.busy) this.startWaiting();
    else {
      this.timer ??= window.setTimeout(() => {
        this.stop();
        this.startWaiting();
      }, PATIENCE_MS);
    }
  }

  cancel(): void {
    this.waiting = undefined;
    if (this.busy) this.stop();
  }

  /** Ending the worker stops it at any point, and needs no shared memory. */
  private stop(): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.busy = false;
  }

  private startWaiting(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (!this.waiting) return;
    this.worker ??= this.spawn();
    this.worker.postMessage(this.waiting);
    this.waiting = undefined;
    this.busy = true;
  }

  private spawn(): Worker {
    const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    const receive = (reply: Reply): void => {
      if (!this.waiting) this.listener(reply);
      if (reply.kind === "progress") return;
      this.busy = false;
      this.startWaiting();
    };
    worker.onmessage = ({ data }: MessageEvent<Reply>) => receive(data);
    worker.onerror = ({ message }) => {
      this.stop();
      receive({ kind: "error", message: `The worker stopped: ${message ?? "it could not be loaded"}` });
    };
    return worker;
  }
}
