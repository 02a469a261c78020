import type { Settings } from "../protocol.js";

interface Common {
  name: string;
  label: string;
  value: string;
  hint?: string;
  /** Shown only while these controls have one of these values. */
  when?: Record<string, string[]>;
}

export type Control = Common &
  (
    | { kind: "text" }
    | { kind: "slider"; min: number; max: number; step: number }
    | { kind: "choice"; choices: Record<string, string> }
    | { kind: "file"; accept: string }
    | { kind: "sketch"; radius: number }
  );

export interface View {
  title: string;
  summary: string;
  controls: Control[];
}

export const defaultsOf = ({ controls }: View): Settings =>
  Object.fromEntries(controls.map(({ name, value }) => [name, value]));

export const isShown = ({ when = {} }: Control, settings: Settings): boolean =>
  Object.entries(when).every(([name, values]) => values.includes(settings[name]));
