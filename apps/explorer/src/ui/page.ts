// One view: its form, its status line and its result, kept in step with the URL.
import type { Reply, Upload, ViewId } from "../protocol.js";
import type { Runner } from "../runner.js";
import { defaultsOf } from "../views/controls.js";
import { views } from "../views/index.js";
import { button, el } from "./dom.js";
import { buildForm } from "./form.js";
import { drawResult } from "./result.js";

/** Typing pauses this long before a run starts. */
const PAUSE_MS = 180;
const MAX_FILE_BYTES = 200e6;

export interface Page {
  elements: HTMLElement[];
  upload(file: File): void;
  close(): void;
}

export function openPage(id: ViewId, query: URLSearchParams, runner: Runner): Page {
  const view = views[id];
  const defaults = defaultsOf(view);
  const settings = Object.fromEntries(
    Object.entries(defaults).map(([name, value]) => [name, query.get(name) ?? value]),
  );
  let file: Upload | undefined;
  let timer: number | undefined;
  let shown = new AbortController();

  const form = buildForm(view.controls, settings, { change, upload });
  const [bar, message, result] = [
    el("progress", { max: 1, "aria-label": "Progress" }),
    el("span", { role: "status" }),
    el("div", { class: "result" }),
  ];
  const cancel = button("Cancel", () => {
    stop();
    setState("cancelled", "Cancelled.");
    again.focus();
  });
  const again = button("Run again", run);
  const output = el(
    "section",
    { "aria-label": "Result" },
    el("div", { class: "row status" }, bar, message, cancel, again),
    result,
  );

  function setState(state: "running" | "done" | "failed" | "cancelled", text: string): void {
    output.dataset.state = state;
    message.textContent = text;
    bar.hidden = cancel.hidden = state !== "running";
    again.hidden = state !== "cancelled";
  }

  function fail(control: string | undefined, text: string): void {
    setState(
      "failed",
      form.showError(control, text) ? "Not computed: see the message in the settings." : text,
    );
  }

  function receive(reply: Reply): void {
    if (reply.kind === "progress") {
      bar.value = reply.progress.fraction;
      message.textContent = `Computing: ${reply.progress.stage}`;
    } else if (reply.kind === "error") fail(reply.control, reply.message);
    else {
      form.showError(undefined, "");
      shown.abort();
      shown = new AbortController();
      result.replaceChildren(...drawResult(reply.result, id, shown.signal));
      setState(
        "done",
        `Computed in ${Math.ceil(reply.milliseconds)} ms, with ${reply.threads} thread${reply.threads > 1 ? "s" : ""} available.`,
      );
    }
  }

  function run(): void {
    timer = undefined;
    bar.removeAttribute("value");
    setState("running", "Computing");
    // A reply that arrives while a newer change is waiting is already out of date.
    runner.run(
      { view: id, settings: { ...settings }, file },
      (reply) => timer === undefined && receive(reply),
    );
  }

  function stop(): void {
    clearTimeout(timer);
    runner.cancel();
  }

  function change(name: string, value: string): void {
    settings[name] = value;
    const changed = new URLSearchParams(
      Object.entries(settings).filter(([key, text]) => text !== defaults[key]),
    ).toString();
    history.replaceState(null, "", `#${id}${changed && "?"}${changed}`);
    form.refresh(file?.name);
    setState("running", "Computing");
    clearTimeout(timer);
    timer = window.setTimeout(run, PAUSE_MS);
  }

  async function upload(chosen: File): Promise<void> {
    if (!("file" in settings)) return fail(undefined, "This view does not read files.");
    try {
      if (chosen.size > MAX_FILE_BYTES)
        throw new RangeError(`it is over ${MAX_FILE_BYTES / 1e6} MB; use the trapezia command`);
      file = { name: chosen.name, bytes: new Uint8Array(await chosen.arrayBuffer()) };
      change("source", "file");
    } catch (error) {
      fail("file", `${chosen.name} could not be read: ${error instanceof Error ? error.message : error}`);
    }
  }

  form.refresh();
  run();
  return {
    elements: [
      el("div", { class: "intro" }, el("h1", {}, view.title), el("p", {}, view.summary)),
      form.element,
      output,
    ],
    upload,
    close() {
      stop();
      shown.abort();
    },
  };
}
