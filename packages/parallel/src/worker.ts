/** Words of the control block that the pool shares with its workers. */
export const SLOT = {
  /** The job's number times 4096, plus the next chunk to claim. */
  ticket: 0,
  finished: 16,
  /** The length of the first error message, which starts at `message`. */
  failed: 17,
  message: 32,
  /** One word a thread, set once it listens. */
  ready: 256,
} as const;

export interface Job {
  id: number;
  module: number;
  name: string;
  count: number;
  chunks: number;
  args: number[];
}

export type Message =
  | { kind: "start"; thread: number; control: Int32Array; memory: WebAssembly.Memory; slot: typeof SLOT }
  | { kind: "module"; index: number; module: WebAssembly.Module }
  | { kind: "job"; job: Job };

/**
 * The whole program of a thread of the pool, the calling thread included: it claims chunks of a job until none
 * is left. It reaches the workers as text, so it uses nothing from this module's scope.
 */
export function serve(): (message: Message) => void {
  let self: Extract<Message, { kind: "start" }>;
  const modules: WebAssembly.Module[] = [];
  const instances: WebAssembly.Exports[] = [];
  return (message) => {
    if (message.kind === "start") {
      self = message;
      Atomics.store(self.control, self.slot.ready + self.thread, 1);
      return;
    }
    if (message.kind === "module") {
      modules[message.index] = message.module;
      return;
    }
    const { control, slot, thread, memory } = self;
    const { id, module, name, count, chunks, args } = message.job;
    for (;;) {
      const ticket = Atomics.load(control, slot.ticket);
      const chunk = ticket & 4095;
      if (ticket >> 12 !== id || chunk >= chunks) return;
      if (Atomics.compareExchange(control, slot.ticket, ticket, ticket + 1) !== ticket) continue;
      try {
        instances[module] ??= new WebAssembly.Instance(modules[module], { env: { memory } }).exports;
        const kernel = instances[module][name] as (...values: number[]) => void;
        kernel(
          Math.floor((count * chunk) / chunks),
          Math.floor((count * (chunk + 1)) / chunks),
          thread,
          ...args,
        );
      } catch (error) {
        const text = String(error).slice(0, slot.ready - slot.message);
        if (Atomics.compareExchange(control, slot.failed, 0, text.length) === 0) {
          for (let i = 0; i < text.length; i++) control[slot.message + i] = text.charCodeAt(i);
        }
      }
      if (Atomics.add(control, slot.finished, 1) + 1 === chunks) Atomics.notify(control, slot.finished);
    }
  };
}
