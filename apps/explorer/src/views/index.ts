// What each view asks for. What it computes is in ../compute, which runs in the worker.
import { stroke } from "../dabs.js";
import type { ViewId } from "../protocol.js";
import type { Control, View } from "./controls.js";

const typed = { source: ["formula"] };
const dropped = { source: ["file"] };

const seriesControls = (formula: string, to: string, count: string): Control[] => [
  {
    kind: "choice",
    name: "source",
    label: "Data",
    value: "formula",
    choices: { formula: "A formula", file: "A file" },
  },
  { kind: "text", name: "formula", label: "f(x)", value: formula, when: typed },
  { kind: "text", name: "from", label: "From x", value: "0", when: typed },
  { kind: "text", name: "to", label: "To x", value: to, when: typed },
  { kind: "text", name: "count", label: "Samples", value: count, when: typed },
  {
    kind: "file",
    name: "file",
    label: "Table",
    value: "",
    accept: ".csv,.tsv,.txt,.dat,.npy",
    hint: "CSV or .npy, chosen here or dropped anywhere. The first of several columns is x.",
    when: dropped,
  },
  {
    kind: "text",
    name: "column",
    label: "Column",
    value: "",
    hint: "A name or a number. Default: the first after x.",
    when: dropped,
  },
];

const wave = (value: string, max: number, when?: Control["when"]): Control[] => [
  { kind: "slider", name: "k", label: "Wavenumber", value, min: 1, max, step: 0.5, when },
  {
    kind: "slider",
    name: "angle",
    label: "Direction, in degrees",
    value: "0",
    min: -180,
    max: 180,
    step: 1,
    when,
  },
];

const obstacle = { problem: ["obstacle"] };
const poisson = { problem: ["poisson"] };

export const views: Record<ViewId, View> = {
  integrate: {
    title: "Integrate",
    summary:
      "Correcting a few weights at each end turns the trapezoidal sum into a rule of any order, on the same samples.",
    controls: seriesControls("exp(-x)*cos(6x) + 1/(1 + x^2)", "3", "129"),
  },
  signal: {
    title: "Differentiate and filter",
    summary:
      "Compact derivatives and Butterworth filters, each a pair of short recursions along the samples.",
    controls: [
      ...seriesControls("sin(x^2/4) + 0.03*sin(25x)", "10", "401"),
      {
        kind: "choice",
        name: "operation",
        label: "Operation",
        value: "derivative",
        choices: { derivative: "Derivative", lowPass: "Low-pass filter", highPass: "High-pass filter" },
      },
      { kind: "slider", name: "order", label: "Order", value: "8", min: 2, max: 16, step: 2 },
      {
        kind: "slider",
        name: "cutoff",
        label: "Cutoff, in radians per step",
        value: "0.3",
        min: 0.01,
        max: 3.1,
        step: 0.01,
        when: { operation: ["lowPass", "highPass"] },
      },
    ],
  },
  scatter: {
    title: "Scatter",
    summary:
      "A plane wave through a smooth medium. The potential V = 1 − (c₀/c)² is negative where waves are slow.",
    controls: [
      {
        kind: "choice",
        name: "source",
        label: "Medium",
        value: "formula",
        choices: { formula: "A formula", sketch: "A painting", file: "A file" },
      },
      {
        kind: "text",
        name: "formula",
        label: "V(x, y)",
        value: "-0.9*exp(-(r/0.4)^4)",
        hint: "In x, y and r. An imaginary part such as -0.1i absorbs.",
        when: typed,
      },
      {
        kind: "sketch",
        name: "sketch",
        label: "Paint the medium",
        value: stroke(13, (t) => [0.35 - 1.4 * (t - 0.5) ** 2, t - 0.5]),
        radius: 0.08,
        when: { source: ["sketch"] },
      },
      {
        kind: "file",
        name: "file",
        label: "Potential",
        value: "",
        accept: ".csv,.txt,.npy,.png",
        hint: "A grid in CSV or .npy, or a grey PNG, chosen here or dropped anywhere.",
        when: dropped,
      },
      {
        kind: "slider",
        name: "strength",
        label: "V of paint, or of white in a PNG",
        value: "-1",
        min: -2,
        max: 0.95,
        step: 0.05,
        when: { source: ["sketch", "file"] },
      },
      ...wave("30", 150),
    ],
  },
  boundaries: {
    title: "Boundaries",
    summary:
      "Integral equations on a curve given by formulas, or on any shape given as a level set. Neither needs a mesh.",
    controls: [
      {
        kind: "choice",
        name: "problem",
        label: "Problem",
        value: "obstacle",
        choices: { obstacle: "A wave and an obstacle", poisson: "Poisson in a drawn shape" },
      },
      {
        kind: "text",
        name: "x",
        label: "x(t)",
        value: "cos(t) + 0.65*cos(2t) - 0.65",
        hint: "t runs from 0 to 2π.",
        when: obstacle,
      },
      { kind: "text", name: "y", label: "y(t)", value: "1.5*sin(t)", when: obstacle },
      {
        kind: "choice",
        name: "condition",
        label: "Surface",
        value: "soft",
        choices: { soft: "Sound-soft", hard: "Sound-hard" },
        when: obstacle,
      },
      ...wave("6", 25, obstacle),
      {
        kind: "sketch",
        name: "sketch",
        label: "Draw the shape",
        value: stroke(24, (t) => [0.45 * Math.cos(0.8 + 4.7 * t), 0.45 * Math.sin(0.8 + 4.7 * t)]),
        radius: 0.2,
        when: poisson,
      },
      { kind: "text", name: "laplacian", label: "Δu inside", value: "-20", when: poisson },
      { kind: "text", name: "dirichlet", label: "u on the boundary", value: "0.3*y", when: poisson },
    ],
  },
  sphere: {
    title: "Sphere",
    summary:
      "Fibonacci points with equal weights are of third order. New weights near the two poles raise that to order 24.",
    controls: [
      { kind: "slider", name: "count", label: "Points", value: "800", min: 100, max: 5000, step: 10 },
      { kind: "text", name: "formula", label: "f(x, y, z)", value: "exp(x + 2z)" },
    ],
  },
};
