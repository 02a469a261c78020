// What the page and the computing worker say to each other.
import type { Progress } from "@trapezia/core";
import type { Palette } from "@trapezia/io/picture";

export type ViewId = "integrate" | "signal" | "scatter" | "boundaries" | "sphere";

/** The text of each control, by its name. */
export type Settings = Record<string, string>;

export interface Upload {
  name: string;
  bytes: Uint8Array;
}

export interface Request {
  view: ViewId;
  settings: Settings;
  file?: Upload;
}

export interface Chart {
  kind: "chart";
  title: string;
  xLabel: string;
  yLabel: string;
  /** Both axes logarithmic. */
  log?: boolean;
  x: number[];
  series: { label: string; y: (number | null)[] }[];
}

export interface FieldMap {
  kind: "field";
  title: string;
  label: string;
  shape: readonly number[];
  /** x from, x to, y from, y to. */
  extent: number[];
  /** NaN where there is no field. */
  values: Float64Array;
  palette?: Palette;
}

export interface Globe {
  kind: "globe";
  title: string;
  label: string;
  points: Float64Array;
  values: Float64Array;
}

export type Figure = Chart | FieldMap | Globe;

export interface Result {
  /** The first is the one that `code` prints. */
  numbers: [label: string, value: string][];
  figures: Figure[];
  warnings: readonly string[];
  code: string;
  /** The columns to export. */
  table: { name: string; values: Float64Array }[];
}

export type Reply =
  | { kind: "progress"; progress: Progress }
  | { kind: "result"; result: Result; milliseconds: number; threads: number }
  | { kind: "error"; message: string; control?: string };
