/** Training an estimator, seeing how good it is, and estimating EMG from motion alone. */

import { form, input, list } from "../../components/controls.js";
import { notice } from "../../components/messages.js";
import { empty, hint, stat, table } from "../../components/panels.js";
import { api, Problem } from "../../core/api.js";
import { h } from "../../core/dom.js";
import { formatNumber } from "../../core/i18n.js";
import {
  byId,
  chosenMotion,
  fileLabel,
  fileOptions,
  muscleNames,
  pair,
  pairingOf,
  shownMotion,
  task,
} from "./library.js";
import { fittingCard, modelCard } from "./records.js";
import { t } from "./strings.js";

const WEAK_R = 0.7; // below it, an estimate explains less than half of the muscle's variance

export function estimateCards(library) {
  const trained = modelCard(t("estimator"), "estimator", library, (model) => [
    scoreSummary(model, muscleNames(model, library)),
    model.notices.map((one) => notice(one)),
    library.motions.length > 0 && estimateForm(model, library),
  ]);
  if (!library.motions.length || !library.measured.length) {
    return trained ?? empty(t("cannotTrain"), t("cannotTrainHint"));
  }
  return [trained, fittingCard(t("training"), !trained, hint(t("trainHint")), trainForm(library))];
}

function trainForm(library) {
  const { motions, measured, participant, reload } = library;
  const options = [["", t("notUsed")], ...fileOptions(measured)];
  const row = (motion) =>
    list(fileLabel(motion), motion.id, options, () => pairingOf(motion, library).measured ?? "");
  const train = async (given) => {
    const trials = motions.filter(({ id }) => given[id]).map((m) => trial(m, given[m.id], library));
    if (!trials.length) throw new Problem(null, t("noTrials"));
    const { mass_kg, height_cm, load_kg } = given;
    const body = { mass_kg: +mass_kg, height_m: height_cm / 100, load_kg: +load_kg };
    const request = { participant, trials, settings: { body } };
    await api.post("/motion-models/estimator", request);
    await reload();
  };
  const fields = [
    h("div.rows", motions.map(row)),
    input(t("mass"), "mass_kg", amount(70, 5, 400)),
    input(t("height"), "height_cm", amount(170, 50, 250)),
    input(t("load"), "load_kg", amount(0, 0, 300)),
  ];
  return form(fields, t("train"), train, "primary");
}

const amount = (value, min, max) => ({
  type: "number",
  step: "any",
  required: true,
  value,
  min,
  max,
});

function trial(motion, emg, library) {
  const { offset_s, up } = pairingOf(motion, library);
  return { motion: motion.id, emg, offset_s, up };
}

function scoreSummary({ scores }, names) {
  const row = (name, index) => [
    name,
    scoreBar(scores.r.network[index]),
    formatNumber(scores.r.linear[index], 2),
  ];
  const hasWeak = scores.r.network.some((r) => r < WEAK_R);
  return [
    h(
      "div.spread",
      stat(t("meanR"), formatNumber(scores.mean_r.network, 2)),
      hint(t("scoreHint", { seconds: formatNumber(scores.tested_s, 1) })),
    ),
    table([t("muscle"), t("r"), t("linear")], names.map(row)),
    hasWeak && notice({ message: t("weakMuscles", { r: WEAK_R }) }),
  ];
}

function scoreBar(r) {
  return h(
    "span.score",
    h("b", formatNumber(r, 2)),
    h("progress", { value: Math.max(r, 0), "aria-hidden": true }),
    r < WEAK_R && h("span.badge", t("weak")),
  );
}

function estimateForm(model, library) {
  const estimate = async (given) => {
    const motion = byId(library.motions, given.motion);
    const { up } = pairingOf(motion, library);
    const request = { motion: motion.id, up, load_kg: given.load_kg ? +given.load_kg : null };
    pair(motion, await api.post(`/motion-models/${model.id}/estimates`, request));
    chosenMotion.set(motion.id);
    await library.reload();
    task.set("watch");
  };
  const load = { ...amount(null, 0, 300), required: false, placeholder: t("asTrained") };
  const fields = [
    list(t("estimateFrom"), "motion", fileOptions(library.motions), () => shownMotion(library).id),
    input(t("load"), "load_kg", load),
  ];
  return [form(fields, t("runEstimate"), estimate, "primary"), hint(t("estimateLimits"))];
}
