/** Intent: collect trials, train a decoder on them, and watch it decide. */

import { button } from "../../components/controls.js";
import { errorNotice } from "../../components/messages.js";
import { actions, card, loaded, simulatedBadge } from "../../components/panels.js";
import { unlessRecording } from "../../components/visit.js";
import { api } from "../../core/api.js";
import { h, when } from "../../core/dom.js";
import { failure, session } from "../../core/session.js";
import { ended } from "../../core/status.js";
import { collect } from "./collect.js";
import { decisions } from "./decisions.js";
import { canDecode, decodeWith } from "./decode.js";
import { accept, canResume, draft, reject } from "./draft.js";
import { modelsCard } from "./models.js";
import { planCard } from "./plan.js";
import { score } from "./score.js";
import { t } from "./strings.js";

const STAGES = { choosing, collecting: collect, checking };

export const title = () => t("title");

export function render() {
  const decoding = () => {
    const { id, intent_model } = session() ?? {};
    return intent_model && { id, intent_model };
  };
  const teaching = () => unlessRecording("trials", () => when(stage, (now) => STAGES[now]()));
  return when(decoding, (running) => (running ? decisions(running) : teaching()));
}

function stage() {
  if (!draft()) return "choosing";
  return draft().model ? "checking" : "collecting";
}

function choosing() {
  return [
    errorNotice(() => (ended.get()?.intent_model ? failure("walk") : failure("trials"))),
    h("div.columns", planCard(), modelsCard()),
  ];
}

function checking() {
  const use = async (saved) => {
    const isSameRig = canResume();
    await accept();
    if (isSameRig && canDecode(saved)) await decodeWith(saved);
  };
  const show = (saved) => [
    score(saved),
    actions(
      button(t("keepAndUse"), () => use(saved), { look: "primary" }),
      button(t("keep"), accept),
    ),
  ];
  const badge = draft().plan.simulated && simulatedBadge();
  const result = loaded(() => api.get(`/intent-models/${draft().model}`), show);
  return h("div.checking", card([t("score"), badge, button(t("backToTrials"), reject)], result));
}
