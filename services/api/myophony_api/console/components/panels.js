/** The parts that screens are laid out with, and their empty, waiting and failed states. */

import { h, when } from "../core/dom.js";
import { formatDuration } from "../core/i18n.js";
import { signal } from "../core/reactive.js";
import { common } from "../words/common.js";
import { button } from "./controls.js";
import { asNotice, notice } from "./messages.js";

/** A titled panel. `title` may be `[title, ...what stands beside it]`. */
export function card(title, ...content) {
  const [heading, ...beside] = [title].flat();
  return h("section.card", h("header", h("h2", heading), beside), content);
}

export const hint = (text) => h("p.hint", text);
export const actions = (...controls) => h("div.actions", controls);
export const simulatedBadge = () => h("span.badge.simulated", common("simulated"));

/** Says why there is nothing here, and offers what to do next. */
export function empty(title, text, ...controls) {
  return h("div.empty", h("h2", title), hint(text), controls.length > 0 && actions(controls));
}

export function waiting(text = common("loading")) {
  return h("p.waiting", { role: "status" }, text);
}

/** A large figure. `value` may be a function. */
export function stat(label, value, unit) {
  return h("div.stat", h("span", label), h("p", h("b", value), unit && h("small", unit)));
}

export function table(headings, rows) {
  const head = h(
    "tr",
    headings.map((heading) => h("th", { scope: "col" }, heading)),
  );
  const body = rows.map((cells) =>
    h(
      "tr",
      cells.map((cell) => h("td", cell)),
    ),
  );
  return h("div.table", h("table", h("thead", head), h("tbody", body)));
}

/** A session's conditions and notes. */
export function markList(marks) {
  const item = ({ time, kind, text }) =>
    h(
      "li",
      h("time", formatDuration(time)),
      h("span.badge", common(kind)),
      h("span", text || common("none")),
    );
  return marks.length > 0 && h("ol.marks", marks.map(item));
}

/** Shows `render(data, reload)` once `fetchData()` has answered, or else why it has not. */
export function loaded(fetchData, render, waitingText) {
  const round = signal(0);
  let show = () => waiting(waitingText);
  const reload = async () => {
    try {
      const data = await fetchData();
      show = () => render(data, reload);
    } catch (error) {
      show = () => [notice(asNotice(error), "error"), actions(button(common("retry"), reload))];
    }
    round.set(round.get() + 1);
  };
  reload();
  return when(round.get, () => show());
}
