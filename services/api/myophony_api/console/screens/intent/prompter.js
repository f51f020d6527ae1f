/** Prompting one trial after another, on the session's own clock. */

import { button } from "../../components/controls.js";
import { hint } from "../../components/panels.js";
import { h, listenTo, when } from "../../core/dom.js";
import { signal, watch } from "../../core/reactive.js";
import { session } from "../../core/session.js";
import { complete, draft, dueTrials, QUIET_S } from "./draft.js";
import { movement } from "./movement.js";
import { MOVE_S, simulatedPrompt_s } from "./people.js";
import { movementName, t } from "./strings.js";

const LATEST_PROMPT_S = 1; // any later, and too little of the movement falls within the trial

const elapsed_s = () => session()?.duration_s ?? 0;

/**
 * `current` is the trial under way with its `prompt_s`, or null in a pause. It is not stored:
 * a trial whose prompt nobody saw must not be kept, so a reload or a hidden tab pauses.
 */
export function prompter(current) {
  const { simulated } = draft().plan;
  const promptAfter = (time_s) => current.set(nextPrompt(time_s));
  const pause = () => current.set(null);
  const finish = (trial, wasPrompted) => {
    if (wasPrompted || simulated) complete(trial);
    promptAfter(trial.prompt_s + MOVE_S);
  };
  if (!simulated) listenTo(document, "visibilitychange", pause);
  const board = (trial) => {
    if (!trial) return when(() => draft() && dueTrials()[0]?.label, briefing);
    follow(trial, (wasPrompted) => current.get() === trial && finish(trial, wasPrompted));
    return prompt(trial);
  };
  // One button for both, so that it keeps the keyboard's focus from trial to trial.
  const recordOrPause = button(
    () => t(current.get() ? "pause" : "record"),
    () => (current.get() ? pause() : promptAfter(elapsed_s())),
    {
      "data-look": () => (current.get() ? null : "primary"),
      hidden: () => !draft() || !dueTrials().length,
    },
  );
  return [when(current.get, board), h("div.actions.centred", recordOrPause)];
}

/** The trial to do next with its `prompt_s`, or null. A simulated person's order is fixed. */
function nextPrompt(free_s) {
  const { method, simulated, rest_s } = draft().plan;
  const prompted = dueTrials().map(({ id, label }) => ({
    id,
    label,
    prompt_s: simulated ? simulatedPrompt_s(method, label, free_s + QUIET_S) : elapsed_s() + rest_s,
  }));
  return prompted.sort((one, other) => one.prompt_s - other.prompt_s)[0] ?? null;
}

function follow({ prompt_s }, onEnd) {
  let wasPrompted = false;
  watch(elapsed_s, (now_s) => {
    wasPrompted ||= now_s >= prompt_s && now_s < prompt_s + LATEST_PROMPT_S;
    // Later, as the next trial replaces the part of the page that this belongs to.
    if (now_s >= prompt_s + MOVE_S) queueMicrotask(() => onEnd(wasPrompted));
  });
}

function prompt({ label, prompt_s }) {
  const isMoving = () => elapsed_s() >= prompt_s;
  const left_s = () => Math.max(1, Math.ceil(prompt_s + (isMoving() ? MOVE_S : 0) - elapsed_s()));
  return h(
    "div.board",
    { "data-tone": () => (isMoving() ? "go" : null) },
    movement(() => (isMoving() ? label : "rest")),
    h("p.count", { role: "timer" }, left_s),
    h("p", () => (isMoving() ? t("keepGoing") : t("next", { name: movementName(label) }))),
  );
}

function briefing(label) {
  if (!label) return h("div.board", h("p.word", t("allRecorded")), hint(t("allRecordedHint")));
  const { method, simulated } = draft().plan;
  return h(
    "div.board",
    h("p.word", simulated ? t("simulated") : t("next", { name: movementName(label) })),
    hint(t(simulated ? "simulatedHint" : `${method}Briefing`)),
  );
}
