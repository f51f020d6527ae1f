/** A decoder's decisions as they are made. */

import { toggle } from "../../components/controls.js";
import { notices } from "../../components/messages.js";
import { card, hint, loaded, table } from "../../components/panels.js";
import { signalsCard } from "../../components/strips.js";
import { api, listen } from "../../core/api.js";
import { h, when } from "../../core/dom.js";
import { formatDuration } from "../../core/i18n.js";
import { signal, watch } from "../../core/reactive.js";
import { change, session, sourceNotices } from "../../core/session.js";
import { connection } from "../../core/status.js";
import { movement } from "./movement.js";
import { simulatedMovement } from "./people.js";
import { movementName, percent, t } from "./strings.js";

const MOST_LISTED = 6;
const FRESH_S = 3; // a direction is a moment, and must not seem to hold for ever

export function decisions({ id, intent_model }) {
  const recent = followDecisions(id);
  const show = (saved) =>
    h(
      "div.columns.tall",
      card([saved.name, cueToggle()], verdict(saved.model, recent), truth()),
      h("div.stack", card(t("recent"), when(recent, listOf)), signalsCard()),
    );
  return [notices(sourceNotices), loaded(() => api.get(`/intent-models/${intent_model}`), show)];
}

/** The newest decisions, newest first, with those made before a reload or during an outage. */
function followDecisions(id) {
  const recent = signal([]);
  const add = (more) => {
    const byTime = new Map([...more, ...recent.get()].map((one) => [one.time_s, one]));
    recent.set([...byTime.values()].sort((a, b) => b.time_s - a.time_s).slice(0, MOST_LISTED));
  };
  watch(connection.get, (state) => {
    if (state !== "open") return;
    listen(["decisions"], (decision) => decision.session === id && add([decision]));
    // If this fails the connection has gone, and its return asks again.
    api.get(`/sessions/${id}/decisions`).then(add, () => {});
  });
  return recent.get;
}

function cueToggle() {
  const isOn = () => Boolean(session()?.cue);
  return toggle(t("cue"), isOn, () => change({ cue: !isOn() }));
}

function verdict({ labels, least_confidence, rule }, recent) {
  const last = () => recent()[0];
  const isFresh = () =>
    rule.method === "forearm" || session()?.duration_s - last()?.time_s < FRESH_S;
  const tone = () => {
    if (!last() || !isFresh() || last().label === "rest") return null;
    return last().label === null ? "unsure" : "go";
  };
  const answer = (hasOne) =>
    hasOne
      ? [movement(() => last().label), h("p.reason", () => reason(last(), least_confidence))]
      : [h("p.word", t("listening")), hint(t("listeningHint"))];
  return [
    h(
      "div.board",
      { "data-tone": tone },
      when(() => Boolean(last()), answer),
    ),
    h(
      "ul.shares",
      labels.map((label) => share(label, last)),
    ),
  ];
}

function reason({ label, confidence }, least_confidence) {
  if (label !== null) return `${t("confidence")} ${percent(confidence)}`;
  if (confidence === 0) return t("unlike");
  return t("tooLow", { confidence: percent(confidence), least: percent(least_confidence) });
}

/** With no confidence at all, the probabilities mean nothing and are not drawn. */
function share(label, last) {
  const value = () => (last()?.confidence ? last().probabilities[label] : 0);
  return h(
    "li",
    h("span", movementName(label)),
    h("progress", { max: 1, value: () => value() ?? 0, "aria-label": movementName(label) }),
    h("span", () => (last()?.confidence ? percent(value() ?? 0) : "–")),
  );
}

function truth() {
  const { source } = session();
  const name = () => movementName(simulatedMovement(source, session()?.duration_s ?? 0));
  return source.kind === "movements" && hint(() => t("truth", { name: name() }));
}

function listOf(recent) {
  const row = ({ time_s, label, confidence }) => [
    formatDuration(time_s),
    label === null ? t("unsure") : movementName(label),
    percent(confidence),
  ];
  return recent.length
    ? table([t("time"), t("decision"), t("confidence")], recent.map(row))
    : hint(t("noDecisions"));
}
