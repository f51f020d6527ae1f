/** The form that begins a new decoder. */

import { choice, form, input, linkTo, list } from "../../components/controls.js";
import { card, hint } from "../../components/panels.js";
import { Problem } from "../../core/api.js";
import { h, when } from "../../core/dom.js";
import { signal } from "../../core/reactive.js";
import { common } from "../../words/common.js";
import { sidedName } from "../../words/muscles.js";
import { begin, FEWEST_TRIALS } from "./draft.js";
import { hasSensors, MOVEMENTS, sensorChannels } from "./people.js";
import { t } from "./strings.js";

const ROUNDS = [FEWEST_TRIALS, 5, 10, 15];
const RESTS_S = [3, 5, 10, 20];
const SPEEDS = [1, 4];

export function planCard() {
  const method = signal("direction");
  const who = signal(hasSensors() ? "sensors" : "simulated");
  const chooser = (key, names, chosen) => {
    const options = names.map((name) => [name, t(name)]);
    return choice(t(key), options, chosen.get, chosen.set);
  };
  return card(
    t("new"),
    hint(t("why")),
    chooser("method", Object.keys(MOVEMENTS), method),
    hint(() => t(`${method.get()}Hint`)),
    chooser("who", ["sensors", "simulated"], who),
    when(() => ({ method: method.get(), simulated: who.get() === "simulated" }), details),
  );
}

function details({ method, simulated }) {
  if (!simulated && !hasSensors()) {
    return h("div.notice.spread", h("p", t("needsSensors")), linkTo("setup", common("toSetup")));
  }
  const options = (counts, word) => counts.map((count) => [count, word(count)]);
  const fields = [
    input(t("name"), "name", { maxlength: 100, placeholder: t(method) }),
    list(t("rounds"), "rounds", options(ROUNDS, String), 10),
    simulated
      ? list(
          t("pace"),
          "speed",
          options(SPEEDS, (speed) => t(`pace_${speed}`)),
        )
      : list(
          t("restLength"),
          "rest_s",
          options(RESTS_S, (count) => common("seconds", { count })),
          5,
        ),
    !simulated && h("div.fields.wide", method === "forearm" ? pairFields() : ownLabelsField()),
  ];
  const submit = (given) => begin({ method, simulated, ...planOf(method, given) });
  return form(fields, t("start"), submit, "primary");
}

function ownLabelsField() {
  return input(t("ownLabels"), "labels", { maxlength: 100, placeholder: t("ownLabelsExample") });
}

function pairFields() {
  const options = sensorChannels().map((channel) => [channel.label, sidedName(channel)]);
  if (options.length < 2) return null;
  return [list(t("narrow"), "narrow", options), list(t("wide"), "wide", options, options[1][0])];
}

/** Refuses now what training would refuse only after all the trials. */
function planOf(method, { name, rounds, speed, rest_s, labels = "", narrow, wide }) {
  const own = [...new Set(labels.split(/[,、，]/).map((label) => label.trim()))].filter(Boolean);
  const moving = own.filter((label) => label !== "rest");
  if (own.length && moving.length < 2) throw new Problem("one_class");
  if (method === "forearm" && rest_s && narrow === wide) throw new Problem("needs_pair");
  return {
    name: name.trim() || t(method),
    labels: own.length ? moving : MOVEMENTS[method],
    channels: narrow && [narrow, wide],
    rounds: Number(rounds),
    ...(speed ? { speed: Number(speed) } : { rest_s: Number(rest_s) }),
  };
}
