/** A calibration's thresholds, drawn over the signal that they were found in. */

import { button } from "../../components/controls.js";
import { notices } from "../../components/messages.js";
import { card, hint, loaded, simulatedBadge } from "../../components/panels.js";
import { bySide, thresholdStrip } from "../../components/strips.js";
import { keepReference } from "../../components/visit.js";
import { api } from "../../core/api.js";
import { h } from "../../core/dom.js";
import { formatNumber } from "../../core/i18n.js";
import { common } from "../../words/common.js";
import { channelName } from "../../words/muscles.js";
import { t } from "./strings.js";

const MOST_POINTS = 1200;
const MICROVOLTS = { V: 1e6, mV: 1e3, uV: 1 };

export function result(id, title, controls) {
  return card(
    [title, controls],
    loaded(() => fetchResult(id), show),
  );
}

async function fetchResult(id) {
  const saved = await api.get(`/calibrations/${id}`);
  const [session] = saved.sessions;
  // Thresholds are still of use when their walk has been deleted.
  const text = session ? await api.get(`/sessions/${session}/envelope.csv`).catch(() => "") : "";
  return { saved, envelopes: columnsOf(text) };
}

function show({ saved, envelopes }) {
  const { channels, method, model, simulated } = saved.calibration;
  const [session] = saved.sessions;
  const row = (thresholds) => [
    h("div.spread", channelName(thresholds), rangeOf(thresholds)),
    thresholdStrip(envelopes[channels.indexOf(thresholds)] ?? [], thresholds),
  ];
  const canBeReference = method === "walking" && model && session && saved.participant;
  return [
    notices(() => saved.calibration.notices),
    h(
      "div.spread",
      hint([simulated && simulatedBadge(), " ", t("legend")]),
      canBeReference && button(common("keepReference"), () => keepReference({ session })),
    ),
    h("div.thresholds", bySide(channels, row)),
  ];
}

function rangeOf({ lower, upper, unit, active }) {
  if (!active) return h("span.quality", { "data-state": "flat" }, t("silent"));
  const scale = MICROVOLTS[unit];
  const text = (value) => (scale ? formatNumber(value * scale) : value.toPrecision(2));
  return h("span.hint", `${text(lower)} – ${text(upper)} ${scale ? "µV" : (unit ?? "")}`);
}

/** The columns after `time`, which are in the calibration's order, thinned to fit a screen. */
function columnsOf(csv) {
  const lines = csv.trim().split("\n").slice(1);
  const step = Math.ceil(lines.length / MOST_POINTS);
  const rows = lines.filter((_, index) => index % step === 0).map((line) => line.split(","));
  return (rows[0] ?? [])
    .slice(1)
    .map((_, column) => rows.map((row) => parseFloat(row[column + 1])));
}
