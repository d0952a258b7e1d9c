// Scenarios side by side, and the downloads.

import { act, download, page } from "./api.js";
import { button, chart, h } from "./dom.js";

const DOWNLOADS = [
  ["report.html", "Report", "A page with charts and work instructions"],
  ["report.xlsx", "Report as a spreadsheet", "Stations and tasks in sheets"],
  ["line.h5", "Archive", "To check, or to open here again"],
];
const nameOf = (scenario) => scenario.name || "The line on screen";

export function compareScreen({ scenarios, command }) {
  return [
    h(".split", {},
      h("section.card", {}, h(".heading", {}, h("h2", {}, "Scenarios"), keeping()), scenarios.length ? table(scenarios) : h("p.muted", {}, "There is no line yet.")),
      h("aside", {}, downloads(), command && repeating(command)),
    ),
    scenarios.map((each) => h("section.card.scenario", {}, h("h2", {}, nameOf(each), " ", validity(each)), h("p.muted", {}, each.origin), each.is_known && chart(each.chart))),
  ];
}

function keeping() {
  const input = h("input", { id: "scenario", required: true, maxlength: 60, placeholder: "A name for the line on screen", "aria-label": "Name of the scenario" });
  const onsubmit = (event) => {
    event.preventDefault();
    act("keep", { name: input.value });
  };
  return page.frame.has_line && h("form.inline", { onsubmit }, input, h("button.primary", { id: "keep" }, "Keep"));
}

function validity({ broken, is_optimal, is_known }) {
  if (!is_known) return h("span.badge", {}, "Crew not known");
  return broken.length ? h("span.badge.bad", {}, "✕ Not valid") : h("span.badge.good", {}, is_optimal ? "✓ Proven within its limits" : "✓ Valid");
}

function table(scenarios) {
  const labels = [...new Set(scenarios.flatMap((each) => each.figures.map(([label]) => label)))];
  const row = (label, cell) => h("tr", {}, h("th", { scope: "row" }, label), scenarios.map((each) => h(each.is_on_screen ? "td.current" : "td", {}, cell(each))));
  const actions = ({ name, is_kept, is_on_screen }) => [
    is_on_screen ? name && h("small", {}, "On screen ") : button("", "Open", () => act("recall", { name }, { screen: "line" })),
    is_kept && button(".link", "Delete", () => confirm(`Delete the scenario ${name}?`) && act("discard", { name })),
  ];
  return h(".scroller", {},
    h("table.scenarios", { id: "scenarios" },
      h("thead", {}, h("tr", {}, h("td"), scenarios.map((each) => h(each.is_on_screen ? "th.current" : "th", { scope: "col" }, nameOf(each))))),
      h("tbody", {},
        row("Rules", (each) => [validity(each), each.is_known && h("small", {}, each.broken.join(". "))]),
        labels.map((label) => row(label, (each) => new Map(each.figures).get(label) ?? "–")),
        row("Limits", (each) => h("small", {}, each.limits)),
        row("", actions),
      ),
    ),
  );
}

function downloads() {
  const { broken, has_line } = page.frame;
  const choice = ([ending, name, remark], disabled) =>
    button(".choice", [h("b", {}, name), h("small", {}, remark)], () => download(ending), { disabled, "data-download": ending });
  return h("section.card", {},
    h("h2", {}, "Download the line on screen"),
    broken > 0 && h("p.alert", {}, "✕ It breaks a rule, so it has no report or archive. Mend it, undo, or solve again."),
    h(".choices", {},
      DOWNLOADS.map((each) => choice(each, !has_line || broken > 0)),
      choice(["pinned.xlsx", "Workbook", "The tasks, your limits and your pins"], false),
    ),
  );
}

function repeating({ text, files }) {
  return h("section.card", {},
    h("h2", {}, "Repeat the last solve"),
    h("pre", { id: "command" }, text.split(/( )/).map((word) => (word === " " ? word : h("span", {}, word)))),
    h(".buttons", {},
      button("", "Copy", () => navigator.clipboard.writeText(text)),
      files.map(([ending, name]) => button("", `Download ${name}`, () => download(ending), { "data-download": ending })),
    ),
  );
}
