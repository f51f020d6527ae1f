/** The saved decoders: using, inspecting and deleting them. */

import { button, confirm } from "../../components/controls.js";
import { actions, card, empty, hint, loaded, simulatedBadge } from "../../components/panels.js";
import { api, url } from "../../core/api.js";
import { h } from "../../core/dom.js";
import { formatDate } from "../../core/i18n.js";
import { roleOf } from "../../core/session.js";
import { visit } from "../../core/visit.js";
import { canDecode, decodeWith, isSimulated } from "./decode.js";
import { score } from "./score.js";
import { percent, t } from "./strings.js";

export function modelsCard() {
  const show = (all, reload) => {
    const own = all.filter(
      ({ participant }) => !participant || participant === visit().participant,
    );
    if (!own.length) return empty(t("noModels"), t("noModelsHint"));
    const rows = own.map((saved) => row(saved, () => remove(saved, all).then(reload)));
    return h("ul.models", rows);
  };
  return card(
    t("models"),
    loaded(() => api.get("/intent-models"), show),
  );
}

function row(saved, onDelete) {
  const { id, name, created, validation } = saved;
  const file = { href: url(`/intent-models/${id}/model.json`), download: `${name}.json` };
  return h(
    "li",
    h("div.actions", h("h3", name), isSimulated(saved) && simulatedBadge()),
    hint(`${formatDate(created)} · ${t("accuracy")} ${percent(validation.accuracy)}`),
    h("details", h("summary", t("score")), h("div.stack", score(saved))),
    actions(
      button(t("use"), () => decodeWith(saved), { disabled: !canDecode(saved) }),
      h("a.button", { ...file, "data-look": "quiet" }, t("download")),
      button(t("delete"), onDelete, { look: "quiet" }),
    ),
    !canDecode(saved) && hint(t("needsSensors")),
  );
}

/** Its trials go too, as no screen lists them, unless another decoder has learnt from them. */
async function remove(saved, all) {
  const title = t("deleteTitle", { name: saved.name });
  if (!(await confirm({ title, text: t("deleteText"), action: t("delete") }))) return;
  await api.delete(`/intent-models/${saved.id}`);
  const users = (id) => all.filter(({ sessions }) => sessions.includes(id)).length;
  for (const one of await api.get("/sessions")) {
    const isSpare = saved.sessions.includes(one.id) && users(one.id) === 1;
    if (isSpare && roleOf(one) === "trials") await api.delete(`/sessions/${one.id}`);
  }
}
