/** Writing the protocol of a walking study. It starts as the thesis's. */

import { button, field, form, input, select } from "../../components/controls.js";
import { actions, card, hint } from "../../components/panels.js";
import { h, when } from "../../core/dom.js";
import { signal } from "../../core/reactive.js";
import { catalogue } from "../../core/status.js";
import { designName } from "../../words/designs.js";
import { numberOrNull } from "./parts.js";
import { t } from "./strings.js";

const ORDERS = ["fixed", "blocks", "mixed"];
const [FEWEST_CONDITIONS, MOST_CONDITIONS] = [2, 8];

export function newStudy(add) {
  const conditions = [
    { name: t("noSound"), design: null, trials: 3 },
    { name: t("withSound"), design: "chord", trials: 10 },
  ];
  const order = signal("fixed");
  const submit = ({ name, seed, distance_m }) => {
    const course = { order: order.get(), seed: Number(seed), distance_m: numberOrNull(distance_m) };
    return add({ name, protocol: { conditions, ...course } });
  };
  const orders = ORDERS.map((name) => [name, t(`order_${name}`)]);
  const seed = {
    type: "number",
    required: true,
    min: 0,
    value: "1",
    disabled: () => order.get() === "fixed",
  };
  const fields = [
    h("div.line", input(t("studyName"), "name", { required: true, maxlength: 100 })),
    conditionRows(conditions),
    h(
      "div.line",
      field(t("order"), select(orders, order.get, order.set)),
      input(t("seed"), "seed", seed),
      input(t("distance"), "distance_m", { type: "number", min: 0.1, step: "any", value: "10" }),
    ),
  ];
  return card(
    t("walking"),
    hint(t("protocolHint")),
    form(fields, t("createStudy"), (typed) => submit({ seed: 0, ...typed }), "primary"),
  );
}

/** Edits `conditions` in place, so that typing rebuilds nothing. */
function conditionRows(conditions) {
  const count = signal(conditions.length);
  const splice = (...change) => {
    conditions.splice(...change);
    count.set(conditions.length);
  };
  const designs = catalogue.get().designs.map(({ name }) => [name, designName(name)]);
  const row = (condition, index) => {
    const bound = (key, read) => ({
      required: true,
      value: condition[key],
      oninput: ({ target }) => (condition[key] = read(target.value)),
    });
    const chooseDesign = (design) => (condition.design = design);
    return h(
      "div.line",
      input(t(index ? "conditionName" : "baselineName"), null, {
        maxlength: 60,
        ...bound("name", String),
      }),
      field(
        t("sound"),
        select([[null, t("silence")], ...designs], () => condition.design, chooseDesign),
      ),
      input(t("trials"), null, { type: "number", min: 1, max: 50, ...bound("trials", Number) }),
      conditions.length > FEWEST_CONDITIONS &&
        button(t("remove"), () => splice(index, 1), { look: "quiet" }),
    );
  };
  const another = () => splice(conditions.length, 0, { name: "", design: "wide", trials: 10 });
  return when(count.get, (now) => [
    conditions.map(row),
    now < MOST_CONDITIONS &&
      h("div.line", actions(button(t("addCondition"), another, { look: "quiet" }))),
  ]);
}
