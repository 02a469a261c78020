// Output files are checked before the work starts, and appear whole or not at all: each is written beside its
// place under another name, and they are renamed only when all are complete. Until then nothing is on the disk, so
// Ctrl-C during a solve needs no handler and acts at once.
import { accessSync, constants, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { fileFault } from "./messages.js";
import type { Shell } from "./shell.js";

export interface Output<Format extends string = string> {
  /** As the user wrote it; "-" is standard output. */
  path: string;
  format: Format;
  /** The file itself, behind any links. */
  target: string;
  /** A pipe or a device, which cannot be replaced and is written directly. */
  isStream: boolean;
}

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

function locate(shell: Shell, path: string): { target: string; isStream: boolean } {
  if (path === "-") return { target: path, isStream: true };
  // A rank that writes nothing need not be able to see the folder. It fails with the first rank if the name is bad.
  if (shell.isSilent) return { target: path, isStream: true };
  try {
    const place = shell.resolve(path);
    const found = statSync(place, { throwIfNoEntry: false });
    if (found?.isDirectory() || /[\\/]$/.test(path)) throw new Error("it is a folder");
    if (found) accessSync(place, constants.W_OK);
    if (found && !found.isFile()) return { target: place, isStream: true };
    const target = found ? realpathSync(place) : place;
    if (!statSync(dirname(target), { throwIfNoEntry: false })?.isDirectory()) {
      throw new Error(`there is no folder ${dirname(path)}`);
    }
    accessSync(dirname(target), constants.W_OK);
    return { target, isStream: false };
  } catch (error) {
    throw new RangeError(`cannot write ${path}: ${fileFault(error)}`);
  }
}

/** Checks that each path can be written, and takes its format from its ending. Streams get CSV, or the first format. */
export function checkOutputs<const Format extends string>(
  shell: Shell,
  paths: readonly string[] | undefined,
  formats: readonly Format[],
): Output<Format>[] {
  const outputs: Output<Format>[] = [];
  for (const given of paths ?? []) {
    const path = given === "/dev/stdout" ? "-" : given;
    const place = locate(shell, path);
    const ending = extname(path).slice(1).toLowerCase();
    const fallback = place.isStream ? (formats.find((name) => name === "csv") ?? formats[0]) : undefined;
    const format = formats.find((name) => name === ending) ?? fallback;
    if (format === undefined) {
      throw new RangeError(
        `cannot write ${path}: its name must end in ${formats.map((name) => `.${name}`).join(" or ")}`,
      );
    }
    if (outputs.some(({ target }) => target === place.target))
      throw new RangeError(`${path} is given twice as an output`);
    if (path === "-") shell.outputIsTaken = true;
    outputs.push({ path, format, ...place });
  }
  return outputs;
}

function attempt(path: string, job: () => void): void {
  try {
    job();
  } catch (error) {
    throw new Error(`cannot write ${path}: ${fileFault(error)}`);
  }
}

export async function writeOutputs<Format extends string>(
  shell: Shell,
  outputs: readonly Output<Format>[],
  encode: (format: Format, output: Output<Format>) => Uint8Array | string,
): Promise<void> {
  const jobs = outputs.map((output, k) => ({
    ...output,
    data: encode(output.format, output),
    draft: join(dirname(output.target), `.trapezia-${process.pid}-${Date.now()}-${k}.part`),
  }));
  const files = jobs.filter(({ isStream }) => !isStream);
  let caught: NodeJS.Signals | undefined;
  const hold = (signal: NodeJS.Signals): void => {
    caught = signal;
  };
  for (const signal of SIGNALS) process.on(signal, hold);
  try {
    for (const { path, target, draft, data } of files) {
      const mode = statSync(target, { throwIfNoEntry: false })?.mode;
      attempt(path, () => writeFileSync(draft, data, { flag: "wx", mode }));
    }
    // Two turns of the event loop, so that a signal that came while writing is sure to be heard.
    await setImmediate();
    await setImmediate();
    if (!caught) for (const { path, target, draft } of files) attempt(path, () => renameSync(draft, target));
  } finally {
    for (const { draft } of files) rmSync(draft, { force: true });
    for (const signal of SIGNALS) process.off(signal, hold);
    if (caught) process.kill(process.pid, caught);
  }
  for (const { path, target, data, isStream } of jobs) {
    if (path === "-") shell.print(data);
    else if (isStream) attempt(path, () => writeFileSync(target, data));
  }
}
