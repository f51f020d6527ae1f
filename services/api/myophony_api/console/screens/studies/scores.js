/** How well the listeners did, for each sound design. */

import { hint, stat, table } from "../../components/panels.js";
import { h, svg } from "../../core/dom.js";
import { formatNumber } from "../../core/i18n.js";
import { designName } from "../../words/designs.js";
import { formatP, formatShare } from "./parts.js";
import { t } from "./strings.js";

export function scores({ walkers, chance, designs }) {
  const one = ([design, own]) => [
    h("h3", designName(design)),
    h(
      "div.stats",
      stat(
        t("accuracy"),
        formatShare(own.pooled.accuracy),
        `[${own.interval.map(formatShare).join(", ")}]`,
      ),
      stat(t("chance"), formatShare(chance)),
      stat(t("chiSquare"), formatNumber(own.chi_square, 2), `p ${formatP(own.chi_square_p)}`),
      stat(
        t("binomial"),
        `${own.pooled.right} / ${own.pooled.answers}`,
        `p ${formatP(own.pooled.binomial_p)}`,
      ),
      own.t !== null && stat(t("acrossListeners"), formatNumber(own.t, 2), `p ${formatP(own.t_p)}`),
    ),
    h("div.columns", confusion(walkers, own.confusion), accuracies(own.listeners, chance)),
  ];
  return [Object.entries(designs).map(one), hint(t("scoresHint"))];
}

function confusion(walkers, counts) {
  const row = (own, index) => {
    const total = own.reduce((sum, count) => sum + count);
    const cell = (count) => {
      const shaded = h("span.cell", String(count));
      shaded.style.setProperty("--share", count / total);
      return shaded;
    };
    return [h("b", walkers[index]), ...own.map(cell)];
  };
  return h("div.confusion", table([t("playedNamed"), ...walkers], counts.map(row)));
}

function accuracies(listeners, chance) {
  const bar = (share) =>
    svg(
      "svg.strip",
      { "aria-hidden": true },
      svg("rect.track", { y: "25%", width: "100%", height: "50%" }),
      svg("rect.filled", { y: "25%", width: formatShare(share), height: "50%" }),
      svg("line.mark", { x1: formatShare(chance), x2: formatShare(chance), y1: 0, y2: "100%" }),
    );
  const row = ([name, { right, answers, accuracy, binomial_p }]) => [
    name,
    `${right} / ${answers}`,
    formatShare(accuracy),
    formatP(binomial_p),
    bar(accuracy),
  ];
  return table(
    [t("listener"), t("right"), t("accuracy"), "p", ""],
    Object.entries(listeners).map(row),
  );
}
