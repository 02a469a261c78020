import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { run } from "../src/run.js";

type Content = string | Uint8Array;

/** A fresh folder holding `files`, which is removed when the test ends. */
export function scratchFolder(files: Record<string, Content> = {}): string {
  const folder = mkdtempSync(join(tmpdir(), "trapezia-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

/** Runs the command in this process, in a fresh folder. A line of text is split at its spaces. */
export async function trapezia(
  line: string | string[],
  {
    input = "",
    files,
    columns = 0,
  }: { input?: Content; files?: Record<string, Content>; columns?: number } = {},
) {
  const folder = scratchFolder(files);
  const output: Uint8Array[] = [];
  let stderr = "";
  const status = await run(typeof line === "string" ? line.split(" ").filter(Boolean) : line, {
    folder,
    columns: () => columns,
    readInput: () => Buffer.from(input),
    writeOutput: (data) => output.push(Buffer.from(data)),
    writeError: (text) => {
      stderr += text;
    },
  });
  const stdout = Buffer.concat(output).toString();
  return {
    status,
    stdout,
    stderr,
    get json() {
      if (status !== 0) throw new Error(`The command failed: ${stderr}`);
      return JSON.parse(stdout);
    },
    file: (name: string) => readFileSync(join(folder, name)),
    list: () => readdirSync(folder).sort(),
  };
}
