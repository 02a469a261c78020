/** What the pool needs of a worker thread. */
export interface Thread {
  post(message: unknown): void;
  end?(): void;
}

/** The part that differs between Node and browsers, chosen by the `imports` conditions of package.json. */
export interface Platform {
  cores(): number;
  /** Whether this thread can share memory with workers, and block while it waits for them. */
  canShare(): boolean;
  /** Starts a worker that hands each message to the handler which `start` returns. `start` is sent as text, so it must use nothing from its scope. */
  spawn<Message>(start: () => (message: Message) => void): Thread;
  /** Starts a worker that hands each message to the handler which the module's `serve` returns. Node only. */
  spawnModule?(url: string): Thread;
}
