/** Collecting trials and training on them. */

import { button, confirm } from "../../components/controls.js";
import { errorNotice, notices } from "../../components/messages.js";
import { actions, card, empty, hint, waiting } from "../../components/panels.js";
import { signalsCard } from "../../components/strips.js";
import { h, when } from "../../core/dom.js";
import { onCleanup, signal } from "../../core/reactive.js";
import { failure, session, sourceNotices } from "../../core/session.js";
import { common } from "../../words/common.js";
import * as trials from "./draft.js";
import { prompter } from "./prompter.js";
import { t } from "./strings.js";
import { trialGrid } from "./trials.js";

export function collect() {
  const current = signal(null);
  const state = () => (trials.draft() && trials.isCollecting() ? session().state : "stopped");
  const guide = (now) => {
    if (now === "stopped") return stopped();
    if (now === "starting") return waiting(common("connecting"));
    onCleanup(() => current.set(null));
    return prompter(current);
  };
  return [
    errorNotice(() => failure("trials")),
    notices(sourceNotices),
    h(
      "div.columns.tall",
      card([t("collecting"), button(t("discard"), discard)], when(state, guide)),
      h(
        "div.stack",
        trialsCard(current),
        when(state, (now) => now === "running" && signalsCard()),
      ),
    ),
  ];
}

function trialsCard(current) {
  const done = () => trials.draft().trials.filter(trials.isRecorded).length;
  const progress = () => t("progress", { done: done(), total: trials.draft().trials.length });
  const train = () => {
    current.set(null);
    return trials.train();
  };
  const trainButton = button(t("train"), train, {
    disabled: () => !trials.hasEnough(),
    "data-look": () => (trials.dueTrials().length ? null : "primary"),
  });
  return card(
    [t("trials"), h("span.hint", progress)],
    trialGrid(current),
    actions(
      button(t("addRound"), trials.addRound),
      trainButton,
      hint(() => (trials.hasEnough() ? "" : t("needMore", { count: trials.FEWEST_TRIALS }))),
    ),
  );
}

function stopped() {
  return trials.canResume()
    ? empty(t("stopped"), t("stoppedHint"), button(t("resume"), trials.resume))
    : empty(t("stopped"), t("otherRig"));
}

async function discard() {
  const hasWork = trials.draft().trials.some(trials.isRecorded);
  const question = { title: t("discardTitle"), text: t("discardText"), action: t("discard") };
  if (!hasWork || (await confirm(question))) await trials.discard();
}
