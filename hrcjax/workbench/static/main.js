// The frame around the four screens.

import { act, fetched, go, page, refresh } from "./api.js";
import { askScreen } from "./ask.js";
import { compareScreen } from "./compare.js";
import { button, counted, drawing, h, present } from "./dom.js";
import { bring, fileScreen } from "./file.js";
import { lineScreen } from "./line.js";
import { followSolve } from "./progress.js";

const SCREENS = {
  file: ["File", fileScreen],
  ask: ["Ask", askScreen],
  line: ["Adjust", lineScreen],
  compare: ["Compare and take away", compareScreen],
};
const main = document.querySelector("main");
const headerBox = document.querySelector("header");

function header(frame) {
  const steps = Object.entries(SCREENS).map(([screen, [title]], index) =>
    button(".step", [h("b", { "aria-hidden": "true" }, index + 1), title], () => go(screen), {
      id: `to-${screen}`,
      "aria-current": screen === frame.screen && "step",
      disabled: screen !== "file" && !frame.is_read,
    }),
  );
  const status = frame.broken
    ? h("span.badge.bad", { id: "status" }, `✕ Not valid: ${counted(frame.broken, "broken rule")}`)
    : h("span.badge.good", { id: "status" }, "✓ Valid line");
  return present([
    h("span.brand", {}, h("img", { src: "icon.svg", alt: "" }), "hrcjax"),
    h("nav", { "aria-label": "Steps" }, steps),
    h("span.name", {}, frame.name),
    frame.has_line && !(page.showsBest && frame.is_solving && frame.screen === "line") && status,
    button("", "Undo", () => act("undo"), { id: "undo", disabled: !frame.can_undo, title: "Ctrl+Z" }),
    button("", "Redo", () => act("redo"), { id: "redo", disabled: !frame.can_redo, title: "Ctrl+Shift+Z" }),
  ]);
}

/** Drawing anew keeps the focus and the scrolling. `quietly` leaves the screen alone, for one that is being typed in. */
page.draw = (quietly) => {
  const { frame } = page;
  const focused = document.activeElement.id;
  // The buttons stay if they are the same, or else a click that ends an edit would miss its button.
  const fresh = header(frame);
  const old = [...headerBox.children];
  if (old.length !== fresh.length) headerBox.replaceChildren(...fresh);
  else old.forEach((element, i) => element.isEqualNode(fresh[i]) || element.replaceWith(fresh[i]));
  if (!quietly) {
    const isSame = main.className === frame.screen;
    const scrolled = [...main.querySelectorAll("[data-scrolls]")].map((box) => [box.id, box.scrollLeft, box.scrollTop]);
    main.className = frame.screen;
    main.replaceChildren(...present([SCREENS[frame.screen][1](frame.shown)]));
    if (isSame) for (const [id, left, top] of scrolled) document.getElementById(id)?.scrollTo(left, top);
    else main.scrollTo(0, 0);
  }
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  history.replaceState(null, "", `#${frame.screen}`);
  document.title = `${frame.broken ? "Not valid: " : ""}${frame.name ?? "hrcjax"} - workbench`;
  followSolve();
};

addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.target.matches("input:not([type=checkbox], [type=radio])")) return;
  const action = { z: event.shiftKey ? "redo" : "undo", y: "redo" }[event.key.toLowerCase()];
  if (!action || !page.frame?.name) return;
  event.preventDefault();
  act(action);
});

addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  if (event.dataTransfer.files[0]) bring(event.dataTransfer.files[0]);
});

let resizing;
addEventListener("resize", () => {
  clearTimeout(resizing);
  if (["line", "compare"].includes(page.screen)) resizing = setTimeout(refresh, 200);
});

document.getElementById("patterns").append(drawing(await (await fetched("api/patterns")).text()));
go(Object.hasOwn(SCREENS, location.hash.slice(1)) ? location.hash.slice(1) : null);
