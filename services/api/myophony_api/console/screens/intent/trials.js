/** Every trial at a glance, each of which can be redone or dropped. */

import { button, toggle } from "../../components/controls.js";
import { actions, hint } from "../../components/panels.js";
import { h, when } from "../../core/dom.js";
import { formatNumber } from "../../core/i18n.js";
import { signal } from "../../core/reactive.js";
import { draft, drop, isRecorded, redo, trialsOf } from "./draft.js";
import { movementName, t } from "./strings.js";

const SIGNS = { due: "", current: "●", recorded: "✓", mistaken: "✕", still: "?" };

/** `current` is the prompter's. */
export function trialGrid(current) {
  const chosenId = signal(null);
  const find = (id) => draft()?.trials.find((trial) => trial.id === id);
  const chip = ({ id, label }, index) => {
    const state = () => (current.get()?.id === id ? "current" : stateOf(find(id)));
    return toggle(
      () => SIGNS[state()],
      () => chosenId.get() === id,
      () => chosenId.set(chosenId.get() === id ? null : id),
      {
        "data-state": state,
        "aria-label": () => `${movementName(label)} ${index + 1}: ${t(`trial_${state()}`)}`,
      },
    );
  };
  const row = (label) =>
    h("li", h("span", movementName(label)), h("div.chips", trialsOf(label).map(chip)));
  const amend = (change) => (trial) => {
    if (current.get()?.id === trial.id) current.set(null);
    chosenId.set(null);
    change(trial);
  };
  return [
    when(
      () => draft()?.trials.map(({ id }) => id),
      (ids) => ids && h("ul.trials", draft().plan.labels.map(row)),
    ),
    when(
      () => find(chosenId.get()),
      (trial) => (trial ? chosen(trial, amend(redo), amend(drop)) : hint(t("chooseTrial"))),
    ),
  ];
}

function stateOf(trial) {
  if (!trial || !isRecorded(trial)) return "due";
  if (trial.takenFor === null) return "still";
  return (trial.takenFor ?? trial.label) === trial.label ? "recorded" : "mistaken";
}

function chosen(trial, onRedo, onDrop) {
  const state = stateOf(trial);
  const said =
    state === "mistaken"
      ? t("takenFor", { name: movementName(trial.takenFor) })
      : t(`trial_${state}`);
  return actions(
    h("b", `${movementName(trial.label)}: ${said}`),
    // The API's messages name a trial by this time.
    isRecorded(trial) && hint(t("from", { time: formatNumber(trial.start_s, 1) })),
    isRecorded(trial) && button(t("redo"), () => onRedo(trial)),
    button(t("drop"), () => onDrop(trial)),
  );
}
