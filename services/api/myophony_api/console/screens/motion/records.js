/** Choosing among stored models, and deleting what is stored. */

import { button, confirm, field, select } from "../../components/controls.js";
import { actions, card, simulatedBadge } from "../../components/panels.js";
import { api, url } from "../../core/api.js";
import { h, when } from "../../core/dom.js";
import { formatDate } from "../../core/i18n.js";
import { signal } from "../../core/reactive.js";
import { byId, channelsOf } from "./library.js";
import { t } from "./strings.js";

export function deleteButton(path, name, reload) {
  const remove = async () => {
    const question = { title: t("deleteNamed", { name }), text: t("deleteText") };
    if (!(await confirm({ ...question, action: t("deleteForGood") }))) return;
    await api.delete(path);
    await reload();
  };
  return button(t("delete"), remove, { look: "danger", "aria-label": t("deleteNamed", { name }) });
}

/** `render(model)` for the newest model of a kind, or for one that the user chooses. */
export function modelCard(title, kind, library, render) {
  const models = library.models.filter((model) => model.kind === kind);
  if (!models.length) return null;
  const chosen = signal(models[0].id);
  const options = models.map((model) => [model.id, modelLabel(model)]);
  const show = (model) => [render(model), modelActions(model, library.reload)];
  const isSimulated = () =>
    channelsOf(byId(models, chosen.get()), library).some((c) => c.flags.includes("simulated"));
  return card(
    [title, when(isSimulated, (is) => is && simulatedBadge())],
    models.length > 1 && field(t("model"), select(options, chosen.get, chosen.set)),
    when(chosen.get, (id) => show(byId(models, id))),
  );
}

/** The form for a new model, which folds away once there is one. */
export function fittingCard(title, isFirst, ...content) {
  const body = h("div.stack", content);
  return isFirst ? card(title, body) : h("section.card", h("details", h("summary", title), body));
}

const modelLabel = ({ name, created }) => `${name} · ${formatDate(created)}`;

function modelActions(model, reload) {
  const path = `/motion-models/${model.id}`;
  return actions(
    h("a.button", { href: url(`${path}/plots.html`), target: "_blank" }, t("plots")),
    h("a.button", { href: url(`${path}/model.json`), download: "model.json" }, t("modelFile")),
    deleteButton(path, modelLabel(model), reload),
  );
}
