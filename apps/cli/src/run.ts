import { readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { Command, CommanderError } from "commander";
import { exitStatus, explain } from "./messages.js";
import { COMMANDS } from "./registry.js";
import { Shell } from "./shell.js";
import { errorCode, type Terminal } from "./terminal.js";

const FOOTER = `
Examples:
  trapezia integrate flow.csv
  trapezia scatter --potential "exp(-40*r^2)" --k 25 --out wave.png
  trapezia scatter --help

The exit status is 2 for bad input and 1 for a solve that failed.`;

/** In milliseconds. */
const RANK_PATIENCE = 3000;

const readVersion = (): string =>
  JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8")).version;

/** Runs the command line `words`, and returns the exit status. */
export async function run(words: readonly string[], terminal: Terminal): Promise<number> {
  const shell = new Shell(terminal);
  const chosen = COMMANDS.find(({ name }) => name === words[words[0] === "help" ? 1 : 0]);
  const complain = (message: string): void => {
    // Even a rank that is otherwise silent must say why it failed.
    shell.isSilent = false;
    const brief = message.length > 2000 ? `${message.slice(0, 1000)} … ${message.slice(-900)}` : message;
    shell.note(`trapezia${chosen ? ` ${chosen.name}` : ""}: ${brief}`);
  };
  try {
    const program = new Command("trapezia")
      .description("High-order numerics on uniform grids.")
      .version(readVersion())
      .enablePositionalOptions()
      .exitOverride()
      .configureOutput({
        writeOut: (text) => shell.print(text),
        writeErr: (text) => shell.note(text.trimEnd()),
        outputError: (text) => complain(text.replace(/^error: /, "").trimEnd()),
      })
      .addHelpText("after", FOOTER);
    for (const entry of COMMANDS) {
      const command = program.command(entry.name).summary(entry.summary);
      if (entry === chosen) (await entry.load()).define(command, shell);
      else command.action(() => program.error("the command must be the first word"));
    }
    await program.parseAsync(words, { from: "user" });
    shell.clearBar();
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    // The reader, such as `head`, has all that it wants.
    if (errorCode(error) === "EPIPE") return 0;
    // Most faults strike all MPI ranks alike. The first then reports it and ends the job while the others wait here.
    if (shell.isSilent) await setTimeout(RANK_PATIENCE);
    complain(explain(error));
    return exitStatus(error);
  }
}
