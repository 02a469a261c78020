import { closeSync, openSync } from "node:fs";
import { resolve } from "node:path";
import type { Progress } from "@trapezia/core";
import { fileFault, forUsers } from "./messages.js";
import { readAll, type Terminal } from "./terminal.js";

/** A quick job should not flash a bar, and a slow one need not redraw it more often than this (milliseconds). */
const BAR_INTERVAL = 100;

/** One run of a command: results go to standard output, everything else to standard error. */
export class Shell {
  /** Set when standard output carries a file, so that the report must keep off it. */
  outputIsTaken = false;
  /** Set on all MPI ranks but the first. */
  isSilent = false;
  /** The files read so far. */
  readonly inputs: string[] = [];
  private barShows = false;
  private nextBar = performance.now() + BAR_INTERVAL;
  private readonly warned = new Set<string>();

  constructor(private readonly terminal: Terminal) {}

  resolve(path: string): string {
    return resolve(this.terminal.folder, path);
  }

  /** The bytes of a file, or of standard input for "-". */
  read(path: string): Uint8Array {
    if (path === "-" && this.inputs.includes(path))
      throw new RangeError("standard input can be read only once");
    this.inputs.push(path);
    try {
      if (path === "-") return this.terminal.readInput();
      const descriptor = openSync(this.resolve(path), "r");
      try {
        return readAll(descriptor);
      } finally {
        closeSync(descriptor);
      }
    } catch (error) {
      throw new RangeError(`cannot read ${path === "-" ? "standard input" : path}: ${fileFault(error)}`);
    }
  }

  /** Writes to standard output, as it is. */
  print(data: string | Uint8Array): void {
    this.clearBar();
    if (!this.isSilent) this.terminal.writeOutput(data);
  }

  /** Writes a line to standard error. */
  note(line: string): void {
    this.clearBar();
    if (!this.isSilent) this.terminal.writeError(`${printable(line)}\n`);
  }

  /** Each warning is given once. */
  warn(...warnings: readonly string[]): void {
    for (const warning of warnings.map(forUsers)) {
      if (!this.warned.has(warning)) this.note(`warning: ${warning}`);
      this.warned.add(warning);
    }
  }

  /** The warnings given so far, for a report in JSON. */
  get warnings(): string[] {
    return [...this.warned];
  }

  /** The result: `data` as one line of JSON, or else the lines of text. */
  report(json: boolean | undefined, data: unknown, lines: () => readonly string[]): void {
    const text = json ? JSON.stringify(data) : lines().map(printable).join("\n");
    if (this.outputIsTaken) this.note(text);
    else this.print(`${text}\n`);
  }

  /** Draws a bar, only on a terminal. It sets no mode of the terminal, so an interruption leaves none behind. */
  readonly onProgress = ({ stage, fraction, iteration, residual }: Progress): void => {
    if (performance.now() < this.nextBar || this.isSilent) return;
    this.nextBar = performance.now() + BAR_INTERVAL;
    const columns = this.terminal.columns();
    if (columns === 0) return;
    const done = Math.max(0, Math.min(1, fraction || 0));
    const bar = "#".repeat(Math.round(24 * done)).padEnd(24, ".");
    const count = iteration === undefined ? "" : `  iteration ${iteration}`;
    const size = residual === undefined ? "" : `  residual ${residual.toExponential(1)}`;
    const line = `${stage} [${bar}] ${Math.floor(100 * done)}%${count}${size}`;
    this.terminal.writeError(`\r${line.slice(0, columns - 1)}\x1b[K`);
    this.barShows = true;
  };

  clearBar(): void {
    if (this.barShows) this.terminal.writeError("\r\x1b[K");
    this.barShows = false;
  }
}

/** Text from a file must not be able to send commands to the terminal. */
const printable = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, "\ufffd");
