// Turns the errors of the libraries and of the system into the command's own terms.
import { errorCode } from "./terminal.js";

const FILE_FAULTS: Record<string, string | undefined> = {
  ENOENT: "no such file or folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of the path is not a folder",
  ENAMETOOLONG: "the name is too long",
  ELOOP: "its links go round in a circle",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would be too large",
  ERR_FS_FILE_TOO_LARGE: "it is larger than 2 GB",
  ERR_INVALID_ARG_VALUE: "the name is not valid",
};

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export const fileFault = (error: unknown): string => FILE_FAULTS[errorCode(error) ?? ""] ?? messageOf(error);

/** A library's message without the name of its function, and with its options spelt as flags. */
export function forUsers(message: string): string {
  const toFlag = (name: string): string =>
    `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  return message
    .replace(/^[a-z][a-zA-Z\d]*: /, "")
    .replace(/\bthe option (\w+)|\b(maxIterations)\b/g, (_, option, bare) => toFlag(option ?? bare));
}

/** Runs `job`, and says which file or flag any complaint about the input is about. */
export function about<T>(subject: string, job: () => T): T {
  try {
    return job();
  } catch (error) {
    if (exitStatus(error) !== 2) throw error;
    throw new AboutError(`${subject === "-" ? "standard input" : subject}: ${explain(error)}`);
  }
}

/** A complaint whose leading "name: " is a file or a flag, and so must stay. */
class AboutError extends RangeError {}

const OUT_OF_MEMORY =
  /allocation failed|Invalid (typed )?array length|Invalid string length|out of memory|could not allocate/i;
const DEFECT =
  /Cannot read prop|Cannot (destructure|convert)|is not a function$|is not iterable|call stack size|out of bounds/;

/** 2 for bad input, 1 for everything that went wrong with good input. */
export function exitStatus(error: unknown): 1 | 2 {
  if (error instanceof AboutError) return 2;
  const isComplaint = error instanceof RangeError || error instanceof TypeError;
  return isComplaint && !OUT_OF_MEMORY.test(error.message) && !DEFECT.test(error.message) ? 2 : 1;
}

export function explain(error: unknown): string {
  const message = messageOf(error);
  if (error instanceof AboutError) return message;
  if (OUT_OF_MEMORY.test(message)) return `not enough memory for this job (${forUsers(message)})`;
  if (DEFECT.test(message)) return `internal error, please report it: ${message}`;
  return errorCode(error) === "ENOSPC" ? `cannot write the result: ${fileFault(error)}` : forUsers(message);
}
