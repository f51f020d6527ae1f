/** Calibrate: choose a method, be guided through it, then accept the thresholds or redo it. */

import { button, choice, field, linkTo, select } from "../../components/controls.js";
import { errorNotice } from "../../components/messages.js";
import { actions, card, empty, hint, loaded } from "../../components/panels.js";
import { unlessRecording, withSource } from "../../components/visit.js";
import { api } from "../../core/api.js";
import { h, when } from "../../core/dom.js";
import { formatDate } from "../../core/i18n.js";
import { signal } from "../../core/reactive.js";
import { failure, role, session, stop } from "../../core/session.js";
import { updateVisit, visit } from "../../core/visit.js";
import { common } from "../../words/common.js";
import { accept, begin, discard, draft, fit } from "./draft.js";
import { guide } from "./guide.js";
import { result } from "./result.js";
import { t } from "./strings.js";

const WALKS_S = [10, 20, 30, 60];
const MOST_EARLIER = 5;

const STAGES = {
  choosing: () => h("div.choosing.stack", methodCard(), earlierCard()),
  recording: guide,
  elsewhere: () => empty(common("inUse"), common("inUseHint"), button(common("stop"), stop)),
  fitting: () =>
    card(
      [t("check"), button(t("redo"), discard)],
      errorNotice(() => failure("calibration")),
      when(
        () => !failure("calibration"),
        (isSound) => isSound && loaded(fit, () => null, t("fitting")),
      ),
    ),
  checking: () =>
    result(draft().calibration, t("check"), [
      button(t("redo"), discard),
      button(t("accept"), accept, { look: "primary" }),
    ]),
  accepted: () =>
    result(visit().calibration, t("inUse"), [
      button(t("again"), () => updateVisit({ calibration: null })),
      linkTo("live", t("next"), "primary"),
    ]),
};

export const title = () => t("title");

export function render() {
  return unlessRecording("calibration", () =>
    withSource(() => when(stage, (now) => STAGES[now]())),
  );
}

function stage() {
  const attempt = draft();
  if (role() === "calibration")
    return session().id === attempt?.session ? "recording" : "elsewhere";
  if (attempt) return attempt.calibration ? "checking" : "fitting";
  return visit().calibration ? "accepted" : "choosing";
}

function methodCard() {
  const method = signal("walking");
  const walk_s = signal(20);
  const lengths = WALKS_S.map((count) => [count, common("seconds", { count })]);
  const details = (name) => {
    if (visit().source.kind === "replay") return hint(t("fileHint"));
    return [
      h("p", t(`${name}Hint`)),
      name === "walking" && field(t("length"), select(lengths, walk_s.get, walk_s.set)),
    ];
  };
  return card(
    t("heading"),
    hint(t("why")),
    choice(
      t("method"),
      ["walking", "mvc"].map((name) => [name, t(name)]),
      method.get,
      method.set,
    ),
    when(method.get, details),
    actions(button(t("start"), () => begin(method.get(), walk_s.get()), { look: "primary" })),
  );
}

function earlierCard() {
  const { participant } = visit();
  const row = ({ id, created, calibration }) =>
    h(
      "li.spread",
      `${formatDate(created)} · ${t(calibration.method)}`,
      button(t("use"), () => updateVisit({ calibration: id })),
    );
  const show = (saved) =>
    saved.length > 0 &&
    card(
      t("earlier"),
      hint(t("earlierHint")),
      h("ul.stack", saved.slice(0, MOST_EARLIER).map(row)),
    );
  return participant && loaded(() => api.get("/calibrations", { participant }), show);
}
