/** The listener's controls, which are the same before a walk and during it. */

import { field, input, select, slider } from "../../components/controls.js";
import { attempt } from "../../components/messages.js";
import { hint } from "../../components/panels.js";
import { h } from "../../core/dom.js";
import { formatNumber } from "../../core/i18n.js";
import { catalogue } from "../../core/status.js";
import { common } from "../../words/common.js";
import { designDescription, designName } from "../../words/designs.js";
import { t } from "./strings.js";

const VOLUME = { min: 0, max: 1, step: 0.05, format: (share) => `${Math.round(share * 100)}%` };
const TOLERANCE = { min: 0.2, max: 5, step: 0.1, format: (value) => formatNumber(value, 1) };

/** `settings()` gives the present values, and `choose` takes those that change. */
export function soundControls(settings, choose) {
  const { designs, outputs } = catalogue.get();
  const bound = (key) => [() => settings()[key], (value) => choose({ [key]: value })];
  const list = (key, options) => field(t(key), select(options, ...bound(key)));
  const description = () => {
    const design = designs.find(({ name }) => name === settings().design);
    return design && designDescription(design);
  };
  return [
    list(
      "design",
      designs.map(({ name }) => [name, designName(name)]),
    ),
    hint(description),
    h(
      "div.sliders",
      slider(t("volume"), VOLUME, ...bound("volume")),
      slider(t("tolerance"), TOLERANCE, ...bound("tolerance")),
    ),
    h(
      "details",
      h("summary", t("more")),
      h(
        "div.fields",
        list(
          "output",
          outputs.map((name) => [name, t.has(name) ? t(name) : name]),
        ),
        list("leg", [
          [null, t("automatic")],
          ["left", common("left")],
          ["right", common("right")],
        ]),
        metronome(...bound("metronome_spm")),
      ),
    ),
  ];
}

function metronome(value, choose) {
  const onchange = ({ target }) =>
    target.reportValidity() && attempt(() => choose(target.valueAsNumber || null));
  const range = { type: "number", min: 20, max: 240, placeholder: common("none") };
  return input(t("metronome"), "metronome", { ...range, value, onchange });
}
