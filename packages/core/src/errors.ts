import type { Progress, RunOptions } from "./types.js";

/** An iteration or a refinement that stopped short of its tolerance. */
export class ConvergenceError<Result = unknown> extends Error {
  override readonly name = "ConvergenceError";
  /** The best result reached, in the shape that the call would have returned. */
  readonly best: Result;

  constructor(message: string, best: Result) {
    super(message);
    this.best = best;
  }
}

/** Reports `progress`, if given, then throws the signal's reason if the caller has cancelled. */
export function checkpoint({ onProgress, signal }: RunOptions, progress?: Progress): void {
  if (progress) onProgress?.(progress);
  if (signal?.aborted) throw signal.reason ?? new DOMException("The call was cancelled", "AbortError");
}
