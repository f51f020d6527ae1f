/** The paired tests of a walking study, with each effect size drawn beside its figures. */

import { hint, simulatedBadge, table } from "../../components/panels.js";
import { h, svg } from "../../core/dom.js";
import { formatNumber } from "../../core/i18n.js";
import { formatP } from "./parts.js";
import { t } from "./strings.js";

const WIDEST_DZ = 3;

export function comparison({ baseline, contrasts, simulated }) {
  const one = ({ condition, measures }) => [
    h("h3", t("against", { condition, baseline }), " ", simulated && simulatedBadge()),
    table(
      [
        t("measure"),
        "n",
        baseline,
        condition,
        t("change"),
        t("interval"),
        "t",
        "p",
        t("holm"),
        "dz",
        t("effect"),
      ],
      Object.entries(measures).map(row),
    ),
  ];
  return [contrasts.map(one), hint(t("comparisonHint"))];
}

function row([name, test]) {
  const size = Math.abs(test.mean_baseline);
  const digits = 1 + [20, 2, 0.2].filter((limit) => size < limit).length;
  const figure = (value) => formatNumber(value, digits).replace(/^-(?=[0.]+$)/, "");
  return [
    t.has(name) ? t(name) : name,
    String(test.n),
    ...[test.mean_baseline, test.mean_condition, test.difference].map(figure),
    test.interval ? `[${test.interval.map(figure).join(", ")}]` : "–",
    formatNumber(test.t, 2),
    formatP(test.p),
    formatP(test.p_holm),
    formatNumber(test.dz, 2),
    test.dz_interval && effect(test),
  ];
}

function effect({ dz, dz_interval: [low, high] }) {
  const across = (value) => `${50 + 47 * Math.max(-1, Math.min(1, value / WIDEST_DZ))}%`;
  return svg(
    "svg.strip",
    { role: "img", "aria-label": `${formatNumber(low, 2)} – ${formatNumber(high, 2)}` },
    svg("line.mark", { x1: "50%", x2: "50%", y1: 0, y2: "100%" }),
    svg("line.span", { x1: across(low), x2: across(high), y1: "50%", y2: "50%" }),
    svg("circle.filled", { cx: across(dz), cy: "50%", r: 4 }),
  );
}
