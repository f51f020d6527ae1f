/** Choosing the walks and the sound designs of a listening test. */

import { form, input, linkTo, list } from "../../components/controls.js";
import { card, empty, hint, loaded } from "../../components/panels.js";
import { h } from "../../core/dom.js";
import { catalogue } from "../../core/status.js";
import { common } from "../../words/common.js";
import { designName } from "../../words/designs.js";
import { fetchWalks, tick } from "./parts.js";
import { t } from "./strings.js";

const PRESETS = ["classic", "responsive"];

export function newTest(add) {
  return loaded(fetchWalks, (all) => {
    const walks = all.filter(({ participant }) => participant);
    const people = [...new Set(walks.map(({ participant }) => participant))].sort();
    if (people.length < 2) {
      return empty(
        t("needsWalkers"),
        t("needsWalkersHint"),
        linkTo("setup", common("toSetup"), "primary"),
      );
    }
    return card(t("listening"), hint(t("testHint")), testForm(people, walks, add));
  });
}

function testForm(people, walks, add) {
  const submit = ({ name, preset, clips, clip_s }, element) => {
    const ticked = (key) => new FormData(element).getAll(key);
    const chosen = {
      sessions: ticked("session"),
      recordings: ticked("recording"),
      designs: ticked("design"),
    };
    return add({ name, preset, clips: Number(clips), clip_s: Number(clip_s), ...chosen });
  };
  const designs = catalogue
    .get()
    .designs.map(({ name }) => tick(designName(name), "design", name, name === "chord"));
  const walksOf = (name) => walks.filter(({ participant }) => participant === name);
  const number = (attributes) => ({ type: "number", required: true, ...attributes });
  const fields = [
    h("div.line", input(t("testName"), "name", { required: true, maxlength: 100 })),
    h(
      "fieldset.walkers",
      h("legend", t("walkers")),
      people.map((name) => walker(name, walksOf(name))),
    ),
    h("fieldset.designs", h("legend", t("designs")), designs),
    h(
      "div.line",
      input(t("clips"), "clips", number({ min: 1, max: 10, value: 3 })),
      input(t("clipLength"), "clip_s", number({ min: 2, max: 10, step: 0.1, value: 4.5 })),
      list(
        t("envelope"),
        "preset",
        PRESETS.map((name) => [name, t(name)]),
      ),
    ),
  ];
  return form(fields, t("cutClips"), submit, "primary");
}

/** Ticking the person ticks all their walks; single ones can then be taken out. */
function walker(name, walks) {
  const own = h(
    "div.own",
    { hidden: true },
    walks.map(({ key, id, label }) => tick(label, key, id)),
  );
  const person = tick(h("b", name));
  person.addEventListener("change", ({ target }) => {
    own.hidden = !target.checked;
    for (const box of own.querySelectorAll("input")) box.checked = target.checked;
  });
  return h("div", person, own);
}
