import "./style.css";
import type { ViewId } from "./protocol.js";
import { Runner } from "./runner.js";
import { el } from "./ui/dom.js";
import { openPage, type Page } from "./ui/page.js";
import { views } from "./views/index.js";

const runner = new Runner();
const links = Object.entries(views).map(([id, { title }]) => el("a", { href: `#${id}` }, title));
document.querySelector("nav")?.append(...links);
let page: Page | undefined;

/** The fragment is `#view?setting=value&…`, and never reaches a server. */
function route(): void {
  const [name, query] = location.hash.slice(1).split(/\?(.*)/s);
  const id = Object.hasOwn(views, name) ? (name as ViewId) : "integrate";
  page?.close();
  page = openPage(id, new URLSearchParams(query), runner);
  document.querySelector("main")?.replaceChildren(...page.elements);
  document.title = `${views[id].title} · Trapezia`;
  for (const link of links) link.setAttribute("aria-current", link.hash === `#${id}` ? "page" : "false");
}

addEventListener("hashchange", route);
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  const file = event.dataTransfer?.files[0];
  if (!file) return;
  event.preventDefault();
  page?.upload(file);
});
route();
