/** A listening test: its walkers, its listeners, and their scores. */

import { button, confirm, form, input } from "../../components/controls.js";
import { attempt, notice } from "../../components/messages.js";
import { actions, card, hint, loaded, simulatedBadge, table } from "../../components/panels.js";
import { api } from "../../core/api.js";
import { h, listenTo, when } from "../../core/dom.js";
import { signal } from "../../core/reactive.js";
import { common } from "../../words/common.js";
import { designName } from "../../words/designs.js";
import { resultsCard } from "./parts.js";
import { scores } from "./scores.js";
import { t } from "./strings.js";

const isFinished = ({ answered, questions }) => answered === questions;

export function listeningTest(path) {
  return loaded(
    () => api.get(path),
    (first) => followed(path, first),
  );
}

function followed(path, first) {
  const test = signal(first);
  const refresh = async () => test.set(await api.get(path));
  // Listeners answer in another tab or on another device.
  listenTo(window, "focus", () => attempt(refresh));
  const isOpen = first.walkers.length === first.letters.length;
  const listeners = () => test.get().listeners;
  const add = async ({ name }, element) => {
    await api.post(`${path}/listeners`, { name: name.trim() || null });
    element.reset();
    await refresh();
  };
  const code = input(t("listenerCode"), "name", {
    maxlength: 100,
    placeholder: t("automaticCode"),
  });
  return [
    h(
      "div.columns",
      walkersCard(first),
      card(
        [t("listeners"), button(t("refresh"), refresh, { look: "quiet" })],
        isOpen
          ? [hint(t("listenersHint")), form(code, t("addListener"), add, "primary")]
          : notice({ message: t("closed") }),
        when(listeners, (all) => all.length > 0 && listenersTable(all, isOpen, refresh)),
      ),
    ),
    when(
      () =>
        listeners()
          .filter(isFinished)
          .map(({ id }) => id),
      ({ length }) =>
        resultsCard({
          path,
          name: "scores",
          tableFile: length > 0 && "answers.csv",
          lack: !length && t("nobodyFinished"),
          render: scores,
        }),
    ),
  ];
}

function walkersCard({ letters, walkers, settings, simulated }) {
  const row = (letter) => {
    const walker = walkers.find(({ clips }) => clips.letter === letter);
    return [h("b", letter), walker?.participant ?? t("deleted")];
  };
  return card(
    [t("walkers"), simulated && simulatedBadge()],
    table([t("letter"), common("participant")], letters.map(row)),
    hint(t("clipsLine", { ...settings, designs: settings.designs.map(designName).join(", ") })),
    walkers.flatMap(({ clips }) => clips.notices).map((one) => notice(one)),
  );
}

function listenersTable(listeners, isOpen, refresh) {
  const remove = async ({ id, name }) => {
    const question = { title: t("deleteNamed", { name }), text: t("deleteListener") };
    if (!(await confirm({ ...question, action: t("deleteForGood") }))) return;
    await api.delete(`/listeners/${id}`);
    await refresh();
  };
  // In a tab of its own, whose Back button does not lead here.
  const open = ({ page, name }) =>
    h("a.button", { href: page, target: "_blank", rel: "noreferrer" }, t("openTest", { name }));
  const row = (listener) => [
    listener.name,
    h(
      "span.quality",
      { "data-state": isFinished(listener) ? "good" : "waiting" },
      `${listener.answered} / ${listener.questions}`,
    ),
    actions(
      isOpen && !isFinished(listener) && open(listener),
      button(t("delete"), () => remove(listener), { look: "quiet" }),
    ),
  ];
  return table([t("listener"), t("answered"), ""], listeners.map(row));
}
