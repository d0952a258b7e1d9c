// The server holds the work. The page holds only the server's last answer and the user's selection.

import { button, h } from "./dom.js";
import { plain } from "./wording.js";

const SIDE_PANEL = 480; // pixels beside the editor's chart: margins, the side panel and the place for a new station
const MARGINS = 80;
const ABOVE_AND_BELOW = 258; // likewise: the header, the key figures, the tools and the legend
const PROGRESS_BAR = 44;
const HEIGHTS = { least: 300, most: 720, compared: 300 };

export const page = { frame: null, screen: null, view: "", selected: null, showsBest: false, draw: null };
let pending = Promise.resolve();

export function address(path, extra = {}) {
  const room = document.documentElement.clientWidth - (page.screen === "compare" || path === "progress" ? MARGINS : SIDE_PANEL);
  const free = innerHeight - ABOVE_AND_BELOW - (page.frame?.is_solving || path === "do/solve" ? PROGRESS_BAR : 0);
  const height = page.screen === "compare" ? HEIGHTS.compared : Math.max(HEIGHTS.least, Math.min(free, HEIGHTS.most));
  const query = { width: Math.max(420, room), height, view: page.view, ...extra };
  if (page.screen) query.screen = page.screen;
  return `api/${path}?${new URLSearchParams({ revision: page.frame?.revision ?? "", ...query })}`;
}

export async function fetched(url, options) {
  let response;
  try {
    response = await fetch(url, options);
  } catch (error) {
    if (error.name === "AbortError") throw error;
    throw new Error("The workbench has ended. Your work is kept: run `hrcjax open` again, and use its new address.");
  }
  if (response.ok) return response;
  const isOurs = response.headers.get("content-type") === "application/json";
  throw new Error(isOurs ? (await response.json()).error : await response.text());
}

/** Requests go one after another, so that each sees the last one's answer. Resolves to whether it succeeded. */
function send(path, { query, body, quietly, onError, screen } = {}) {
  const request = async () => {
    const options = body === undefined ? {} : { method: "POST", body };
    const [from, name] = [page.screen, page.frame?.name];
    page.screen = screen === undefined ? from : screen;
    try {
      page.frame = await (await fetched(address(path, query), options)).json();
    } catch (error) {
      page.screen = from;
      (onError ?? say)(plain(error.message));
      if (body !== undefined && !onError) refresh();
      return false;
    }
    page.screen = page.frame.screen;
    if (page.frame.name !== name) page.selected = null;
    if (body !== undefined) say("");
    page.draw(quietly);
    return true;
  };
  return (pending = pending.then(request, request));
}

export const refresh = (quietly) => send("screen", { quietly });
export const go = (screen) => send("screen", { screen });
export const act = (action, values = {}, options = {}) => send(`do/${action}`, { body: JSON.stringify(values), ...options });
export const upload = (file, query) => send("upload", { body: file, query: { name: file.name, ...query }, screen: "file" });

export async function download(ending) {
  try {
    const response = await fetched(address(`download/${ending}`));
    const name = decodeURIComponent(response.headers.get("content-disposition").split("''")[1]);
    const href = URL.createObjectURL(await response.blob());
    h("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  } catch (error) {
    say(error.message);
  }
}

export function say(text) {
  const box = document.getElementById("message");
  box.replaceChildren(...(text ? [h("p", {}, text), button("", "Close", () => say(""))] : []));
}
