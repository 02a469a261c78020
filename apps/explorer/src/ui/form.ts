import type { Settings } from "../protocol.js";
import { type Control, isShown } from "../views/controls.js";
import { el } from "./dom.js";
import { sketchPad } from "./sketch.js";

export interface Form {
  element: HTMLFormElement;
  /** Shows the controls that apply to the settings, and the name of the file in use. */
  refresh(fileName?: string): void;
  /** Shows a message beside one control and clears the others; returns whether that control is there. */
  showError(name: string | undefined, message: string): boolean;
}

interface Handlers {
  change(name: string, value: string): void;
  upload(file: File): void;
}

function inputFor(control: Control, value: string, { change, upload }: Handlers): HTMLElement {
  const { name, label } = control;
  const attributes = { id: name, "aria-describedby": `${name}-hint ${name}-error` };
  if (control.kind === "sketch")
    return sketchPad({ ...attributes, "aria-label": label }, value, control.radius, (text) =>
      change(name, text),
    );
  if (control.kind === "file") {
    const input = el("input", { ...attributes, type: "file", accept: control.accept });
    input.addEventListener("change", () => input.files?.[0] && upload(input.files[0]));
    return el("div", {}, input, el("output", { class: "file-name" }));
  }
  const input =
    control.kind === "choice"
      ? el(
          "select",
          attributes,
          ...Object.entries(control.choices).map(([key, text]) => el("option", { value: key }, text)),
        )
      : el("input", {
          ...attributes,
          type: "text",
          autocomplete: "off",
          autocapitalize: "off",
          spellcheck: "false",
        });
  input.value = value;
  input.addEventListener("input", () => change(name, input.value));
  if (control.kind !== "slider") return input;

  const slider = el("input", {
    type: "range",
    min: control.min,
    max: control.max,
    step: control.step,
    value,
    "aria-label": `${label}, slider`,
  });
  input.addEventListener("input", () => {
    if (input.value.trim() !== "" && Number.isFinite(Number(input.value))) slider.value = input.value;
  });
  slider.addEventListener("input", () => {
    input.value = slider.value;
    change(name, slider.value);
  });
  return el("div", { class: "slider" }, slider, input);
}

export function buildForm(controls: Control[], settings: Settings, handlers: Handlers): Form {
  const rows = controls.map((control) => {
    const { name, label, hint = "" } = control;
    const error = el("p", { class: "error", id: `${name}-error`, role: "alert" });
    const row = el(
      "div",
      { class: "control" },
      el("label", { for: name }, label),
      inputFor(control, settings[name], handlers),
      el("small", { id: `${name}-hint` }, hint),
      error,
    );
    return { control, row, error };
  });
  const element = el("form", { "aria-label": "Settings" }, ...rows.map(({ row }) => row));
  element.addEventListener("submit", (event) => event.preventDefault());
  return {
    element,
    refresh(fileName) {
      for (const { control, row } of rows) {
        row.hidden = !isShown(control, settings);
        const select = row.querySelector("select");
        if (select) select.value = settings[control.name];
      }
      element.querySelector(".file-name")?.replaceChildren(fileName ? `Using ${fileName}` : "");
    },
    showError(name, message) {
      for (const { control, row, error } of rows) {
        error.textContent = control.name === name ? message : "";
        row.querySelector(`#${control.name}`)?.setAttribute("aria-invalid", String(control.name === name));
      }
      return rows.some(({ control, row }) => control.name === name && !row.hidden);
    },
  };
}
