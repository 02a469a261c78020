// The program of a thread that runs ranks. Unlike a thread of the kernel pool, it loads JavaScript modules.
import { type Communicator, createCommunicator } from "./communicator.js";
import { type Mail, Mailbox } from "./mailboxes.js";

export type RankTask<Argument, Result> = (communicator: Communicator, argument: Argument) => Result;

/** The first word of a load's report; the length of an error message and the message follow it. */
export const LOAD = { pending: 0, ready: 1, failed: 2 } as const;

export type RankMessage =
  | { kind: "load"; module: string; report: Int32Array }
  | { kind: "run"; module: string; name: string; rank: number; mail: Mail; argument: unknown };

/** Where a thread finds this file. A bundler moves it into a program that must not be run a second time. */
export function workerUrl(): string | undefined {
  const url: string | undefined = import.meta.url;
  return url?.startsWith("file:") && url.endsWith("/rank-worker.js") ? url : undefined;
}

let serving = false;

/** Whether this thread was started to run ranks. */
export const isRankThread = (): boolean => serving;

/** Returns the thread's message handler. `onExit` registers what to do when the thread is made to end. */
export function serve(
  load: (url: string) => Promise<Record<string, unknown>>,
  onExit: (handler: () => void) => void,
): (message: RankMessage) => Promise<void> {
  serving = true;
  const modules = new Map<string, Record<string, unknown>>();
  let interrupt: ((error: unknown) => void) | undefined;
  onExit(() => interrupt?.(new Error("its thread exited")));

  async function prepare(module: string, report: Int32Array): Promise<void> {
    const answer = (state: number): void => {
      Atomics.store(report, 0, state);
      Atomics.notify(report, 0);
    };
    const refuse = (error: unknown): void => {
      const text = String(error).slice(0, report.length - 2);
      report.set([text.length, ...Array.from({ length: text.length }, (_, i) => text.charCodeAt(i))], 1);
      answer(LOAD.failed);
    };
    interrupt = refuse;
    try {
      modules.set(module, await load(module));
      answer(LOAD.ready);
    } catch (error) {
      refuse(error);
    }
    interrupt = undefined;
  }

  return async (message) => {
    if (message.kind === "load") return prepare(message.module, message.report);
    const mailbox = new Mailbox(message.mail, message.rank);
    interrupt = (error) => {
      mailbox.fail(error);
      mailbox.finish();
    };
    try {
      const task = modules.get(message.module)?.[message.name];
      if (typeof task !== "function") throw new Error(`the module exports no function "${message.name}"`);
      task(createCommunicator(mailbox), message.argument);
    } catch (error) {
      mailbox.fail(error);
    }
    interrupt = undefined;
    mailbox.finish();
  };
}
