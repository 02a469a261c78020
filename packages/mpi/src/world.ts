/// <reference types="node" />
import { writeSync } from "node:fs";
import { isMainThread } from "node:worker_threads";
import { checkInteger, checkOptions, describe } from "@trapezia/core";
import { type Communicator, createCommunicator } from "@trapezia/parallel";
import { loadMpi, type Mpi } from "./library.js";

/** A rank says goodbye to all others as it ends, so that one which waits for it fails instead of hanging. */
const TAG = { data: 1, goodbye: 2 } as const;
/** Launchers forward output through pipes, and drop what is still in them when they end a job. */
const FLUSH_MS = 100;
/** MPI counts are 32-bit integers. */
const MAX_COUNT = 2 ** 31 - 1;

export interface MpiOptions {
  /** The path of the MPI library. Default: `TRAPEZIA_MPI_LIBRARY`, else the usual names of the launcher's family. */
  library?: string;
}

export interface MpiCommunicator extends Communicator {
  /** Waits for the other ranks, and ends MPI. It is called by itself when the process exits with code 0. */
  close(): void;
  /** Prints the message on standard error, and ends every rank of the job with the exit code (default 1). */
  abort(message: string, exitCode?: number): never;
}

let opened: MpiCommunicator | "closed" | undefined;

/** A library of one family under the launcher of the other starts N jobs of one rank each, without complaint. */
function checkLauncher(size: number): void {
  const launched = Number(process.env.OMPI_COMM_WORLD_SIZE ?? process.env.PMI_SIZE ?? size);
  if (size === 1 && launched > 1) {
    throw new Error(
      `openMpi: the launcher started ${launched} ranks, but the library sees one; ` +
        "use the mpirun that came with the library, or set TRAPEZIA_MPI_LIBRARY",
    );
  }
}

function join(mpi: Mpi): MpiCommunicator {
  const { rank, size } = mpi.init();
  checkLauncher(size);
  const gone = new Set([rank]);
  const none = new Float64Array(0);

  function exchange(send: Float64Array, to: number, receive: Float64Array, from: number): void {
    if (opened === "closed") throw new Error("exchange: MPI has been closed");
    checkInteger("exchange", "the length of a message", Math.max(send.length, receive.length), 0, MAX_COUNT);
    if (from < 0) {
      mpi.send(send, to, TAG.data);
      return;
    }
    if (!gone.has(from)) {
      const got = to < 0 ? mpi.receive(receive, from) : mpi.sendReceive(send, to, TAG.data, receive, from);
      if (got.tag === TAG.data) {
        if (got.count === receive.length) return;
        throw new RangeError(
          `exchange: rank ${rank} expected ${receive.length} values from rank ${from}, got ${got.count}`,
        );
      }
      gone.add(from);
    }
    throw new Error(`exchange: rank ${from} ended while rank ${rank} waited for it`);
  }

  function abort(message: string, exitCode = 1): never {
    const live = opened !== "closed";
    opened = "closed";
    if (message) writeSync(2, `${message}\n`);
    if (live && size > 1) {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, FLUSH_MS);
      mpi.abort(exitCode);
    } else if (live) mpi.finalize();
    return process.exit(exitCode);
  }

  function close(): void {
    if (opened === "closed") return;
    for (let other = 0; other < size; other++) if (other !== rank) mpi.send(none, other, TAG.goodbye);
    while (gone.size < size) {
      const { source, tag } = mpi.probe();
      if (tag !== TAG.goodbye) abort(`Rank ${rank} ended while rank ${source} was still sending to it`);
      mpi.receive(none, source);
      gone.add(source);
    }
    opened = "closed";
    mpi.finalize();
  }

  // Node prints an uncaught error only after the exit handlers, by which time the job has been ended.
  let uncaught = "";
  process.on("uncaughtExceptionMonitor", (error: unknown) => {
    uncaught = `Rank ${rank}: ${error instanceof Error ? error.stack : String(error)}`;
  });
  process.on("exit", (code) => {
    if (code === 0 || size === 1) close();
    else if (opened !== "closed") abort(uncaught || `Rank ${rank} exited with code ${code}`, code);
  });
  return Object.assign(createCommunicator({ rank, size, exchange }), { close, abort });
}

/**
 * Joins the MPI job that started this process (`mpirun -n N node app.js`), or makes a job of one rank. Later calls
 * return the same communicator. An uncaught error or a nonzero exit code on one rank ends all of them.
 */
export function openMpi(options: MpiOptions = {}): MpiCommunicator {
  checkOptions("openMpi", options, ["library"]);
  const { library = process.env.TRAPEZIA_MPI_LIBRARY } = options;
  if (library !== undefined && typeof library !== "string") {
    throw new TypeError(`openMpi: library must be a path, got ${describe(library)}`);
  }
  if (!isMainThread) throw new Error("openMpi: MPI can be opened only on the main thread");
  if (opened === "closed") throw new Error("openMpi: MPI cannot be opened again once it has been closed");
  opened ??= join(loadMpi(library));
  return opened;
}
