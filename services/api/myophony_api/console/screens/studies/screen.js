/** Studies: does sound change the walk, and can listeners tell walkers apart? */

import { button, choice, confirm, select } from "../../components/controls.js";
import { loaded } from "../../components/panels.js";
import { api } from "../../core/api.js";
import { h, when } from "../../core/dom.js";
import { stored } from "../../core/reactive.js";
import { listeningTest } from "./listening.js";
import { newStudy } from "./new-study.js";
import { newTest } from "./new-test.js";
import { t } from "./strings.js";
import { walkingStudy } from "./walking.js";

const NEW = "new";
const kept = (name, initial = null) => stored(sessionStorage, `studies.${name}`, initial);
const KINDS = {
  walking: { path: "/studies", create: newStudy, show: walkingStudy, picked: kept("walking") },
  listening: {
    path: "/listening-tests",
    create: newTest,
    show: listeningTest,
    picked: kept("listening"),
  },
};

export const title = () => t("title");

export function render() {
  const kind = kept("kind", "walking");
  const options = Object.keys(KINDS).map((name) => [name, t(name)]);
  const list = (name) =>
    loaded(
      () => api.get(KINDS[name].path),
      (all, reload) => oneOf(name, all, reload),
    );
  return h("div.studies", choice(t("title"), options, kind.get, kind.set), when(kind.get, list));
}

function oneOf(kind, all, reload) {
  const { path, create, show, picked } = KINDS[kind];
  const options = [...all.map(({ id, name }) => [id, name]), [NEW, t(`new_${kind}`)]];
  const shown = () => (options.find(([id]) => id === picked.get()) ?? options[0])[0];
  const add = async (request) => {
    const { id } = await api.post(path, request);
    await reload();
    picked.set(id);
  };
  const remove = async () => {
    const { id, name } = all.find((one) => one.id === shown());
    const question = { title: t("deleteNamed", { name }), text: t(`delete_${kind}`) };
    if (!(await confirm({ ...question, action: t("deleteForGood") }))) return;
    await api.delete(`${path}/${id}`);
    await reload();
  };
  return [
    h(
      "div.chooser",
      { hidden: !all.length },
      select(options, shown, picked.set, { "aria-label": t("whichStudy") }),
      button(t("delete"), remove, { look: "quiet", hidden: () => shown() === NEW }),
    ),
    h(
      "div.body.stack",
      when(shown, (id) => (id === NEW ? create(add) : show(`${path}/${id}`))),
    ),
  ];
}
