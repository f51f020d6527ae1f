/** How well a decoder did on trials that it had not learnt from. */

import { notice } from "../../components/messages.js";
import { hint, stat } from "../../components/panels.js";
import { h } from "../../core/dom.js";
import { movementName, percent, t } from "./strings.js";

const GOOD_ACCURACY = 0.8;

export function score({ validation, notices }) {
  const { accuracy, trials, unsure, sure_but_wrong, missed } = validation;
  return [
    accuracy < GOOD_ACCURACY && notice({ code: "weak_decoder" }),
    notices.map((one) => notice(one)),
    h(
      "div.stats",
      stat(t("accuracy"), percent(accuracy), t("ofTrials", { count: trials })),
      stat(t("unsure"), unsure),
      stat(t("sureButWrong"), sure_but_wrong),
      missed > 0 && stat(t("trial_still"), missed),
    ),
    confusionMatrix(validation),
    hint(t("scoreHint")),
  ];
}

function confusionMatrix({ labels, confusion }) {
  const heading = (scope, label) => h("th", { scope }, movementName(label));
  const row = (counts, done) => {
    const total = counts.reduce((sum, count) => sum + count, 0);
    const cell = (count, guess) => {
      const element = h("td", { "data-right": done === guess, "data-none": !count }, count);
      element.style.setProperty("--share", count / total);
      return element;
    };
    return total > 0 && h("tr", heading("row", labels[done]), counts.map(cell));
  };
  const columns = labels.map((label) => heading("col", label));
  return h(
    "div.table",
    h(
      "table.confusion",
      h("caption", t("confusion")),
      h("thead", h("tr", h("td"), columns)),
      h("tbody", confusion.map(row)),
    ),
  );
}
