/** Marking conditions and notes on the walk's clock. */

import { form, input } from "../../components/controls.js";
import { card, markList } from "../../components/panels.js";
import { api } from "../../core/api.js";
import { h, when } from "../../core/dom.js";
import { change, session } from "../../core/session.js";
import { accept } from "../../core/status.js";
import { common } from "../../words/common.js";
import { t } from "./strings.js";

const SHOWN = 3;

export function marksCard() {
  const mark = async ({ condition }, fields) => {
    await change({ condition: condition.trim() || null });
    fields.reset();
  };
  const note = async (body, fields) => {
    accept(await api.post(`/sessions/${session().id}/notes`, body));
    fields.reset();
  };
  const suggestions = t("conditions")
    .split("|")
    .map((value) => h("option", { value }));
  const condition = { list: "conditions", maxlength: 100, placeholder: () => session().condition };
  return card(
    t("marks"),
    h("datalist", { id: "conditions" }, suggestions),
    form(input(common("condition"), "condition", condition), t("mark"), mark),
    form(input(common("note"), "text", { required: true, maxlength: 2000 }), t("add"), note),
    when(() => session().marks.slice(-SHOWN).reverse(), markList),
  );
}
