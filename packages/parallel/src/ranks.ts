// Ranks on threads. The caller is rank 0; the others are persistent workers, which never keep the process alive.
import { checkInteger, checkOptions, describe } from "@trapezia/core";
import { platform } from "#platform";
import { createCommunicator } from "./communicator.js";
import { Abandoned, clearMail, createMail, type Mail, Mailbox } from "./mailboxes.js";
import type { Thread } from "./platform.js";
import { isRankThread, LOAD, type RankMessage, type RankTask, workerUrl } from "./rank-worker.js";

/** Each pair of ranks has its own buffer, so their number is bounded. */
const MAX_RANKS = 64;
/** A thread starts in a tenth of a second; this allows for a machine under heavy load. */
const START_MS = 60_000;
const REPORT_WORDS = 512;

export interface RankOptions {
  /** The URL of the ES module that exports the task. Each thread imports it, so it should only declare things. */
  module: string | URL;
  ranks: number;
}

interface Team {
  /** The threads of ranks 1, 2, …, each with the report of every module that it was asked to load. */
  workers: { thread: Thread; reports: Map<string, Int32Array> }[];
  mail?: Mail;
}

let team: Team | undefined;
let running = false;

function disband(): void {
  for (const { thread } of team?.workers ?? []) thread.end?.();
  team = undefined;
}

/** Starts the threads, has them load the module, and returns the reason if they are not ready. */
function obstacle(module: string, ranks: number, wait: boolean): string | undefined {
  if (ranks === 1) return undefined;
  if (running || isRankThread()) return "a rank cannot start further ranks";
  const url = workerUrl();
  if (!url || !platform.spawnModule) return "ranks on threads need Node, with @trapezia/parallel not bundled";
  team ??= { workers: [] };
  const { workers } = team;
  try {
    while (workers.length < ranks - 1)
      workers.push({ thread: platform.spawnModule(url), reports: new Map() });
  } catch (error) {
    return String(error);
  }
  const pending = workers.slice(0, ranks - 1).map(({ thread, reports }) => {
    let report = reports.get(module);
    if (!report) {
      report = new Int32Array(new SharedArrayBuffer(4 * REPORT_WORDS));
      reports.set(module, report);
      thread.post({ kind: "load", module, report } satisfies RankMessage);
    }
    return report;
  });
  for (const report of pending) {
    if (wait) Atomics.wait(report, 0, LOAD.pending, START_MS);
    const state = Atomics.load(report, 0);
    if (state === LOAD.pending) return "a thread did not start";
    if (state === LOAD.failed) {
      disband();
      return String.fromCharCode(...report.subarray(2, 2 + report[1]));
    }
  }
  return undefined;
}

function checkRanks(caller: string, { module, ranks }: RankOptions): string {
  checkInteger(caller, "ranks", ranks, 1, MAX_RANKS);
  if (typeof module === "string" || module instanceof URL) return String(module);
  throw new TypeError(`${caller}: module must be a URL, got ${describe(module)}`);
}

/**
 * Starts the threads for `runRanks`, and tells whether they are ready. It is false in browsers and in bundles.
 * With `wait: false` it returns at once, and a later call finds the threads ready.
 */
export function startRanks(options: RankOptions & { wait?: boolean }): boolean {
  checkOptions("startRanks", options, ["module", "ranks", "wait"]);
  return obstacle(checkRanks("startRanks", options), options.ranks, options.wait ?? true) === undefined;
}

/**
 * Runs `task(communicator, argument)` on `ranks` threads at once, and returns the result of rank 0, which is the
 * calling thread. `module` must export the task under the function's own name. The other ranks get a structured
 * clone of `argument`, so arrays over a `SharedArrayBuffer` are common to all, and others are copied.
 *
 * An error on any rank ends the others when they wait for it, and is thrown here.
 */
export function runRanks<Argument, Result>(
  task: RankTask<Argument, Result>,
  options: RankOptions & { argument?: Argument },
): Result {
  if (typeof task !== "function")
    throw new TypeError(`runRanks: task must be a function, got ${describe(task)}`);
  checkOptions("runRanks", options, ["module", "ranks", "argument"]);
  const module = checkRanks("runRanks", options);
  const { ranks } = options;
  const argument = options.argument as Argument;
  // With one rank every message is to itself, so the transport is never used.
  if (ranks === 1) return task(createCommunicator({ rank: 0, size: 1, exchange() {} }), argument);
  const reason = obstacle(module, ranks, true);
  if (reason !== undefined || !team) throw new Error(`runRanks: cannot start ${ranks} ranks: ${reason}`);
  if (team.mail?.size !== ranks) team.mail = createMail(ranks);
  const { mail, workers } = team;
  clearMail(mail);
  for (let rank = 1; rank < ranks; rank++) {
    const message: RankMessage = { kind: "run", module, name: task.name, rank, mail, argument };
    workers[rank - 1].thread.post(message);
  }

  const mailbox = new Mailbox(mail, 0);
  let result: Result | undefined;
  let thrown: unknown;
  running = true;
  try {
    result = task(createCommunicator(mailbox), argument);
  } catch (error) {
    thrown = error;
    mailbox.fail(error);
  }
  running = false;
  mailbox.finish();
  if (!mailbox.waitForAll()) mailbox.fail("a thread stopped answering");
  const failure = mailbox.firstFailure();
  if (!failure) return result as Result;
  // A thread may have exited or be lost, so the next job starts with new ones.
  disband();
  // An error that all ranks throw keeps its type and its data, whichever of them came first.
  if (thrown !== undefined && (failure.rank === 0 || !(thrown instanceof Abandoned))) throw thrown;
  throw new Error(`runRanks: rank ${failure.rank} failed: ${failure.message}`);
}
