/** A listener's page. It stands apart from the console, and talks only to `/listeners/{id}`. */

import { button, select, toggle } from "../components/controls.js";
import { toasts } from "../components/messages.js";
import { card, empty, hint, loaded } from "../components/panels.js";
import { api } from "../core/api.js";
import { h, when } from "../core/dom.js";
import { language, LANGUAGES } from "../core/i18n.js";
import { onCleanup, signal, watch } from "../core/reactive.js";
import { play, playing, silence } from "./player.js";
import { t } from "./strings.js";

const LISTENER = `/listeners/${encodeURIComponent(new URLSearchParams(location.search).get("listener"))}`;

function page() {
  document.title = t("title");
  const languages = select(Object.entries(LANGUAGES), language.get, language.set, {
    "aria-label": t("language"),
  });
  return h(
    "main.stack",
    h("header.spread", h("h1", t("title")), languages),
    loaded(() => api.get(LISTENER), step),
    toasts(),
  );
}

/** The server knows how far the listener is, so a reload loses nothing. */
function step(sitting, reload) {
  const { name, answered, questions, parts } = sitting;
  if (answered === questions) return empty(t("thanks"), t("finished"));
  const path = `${LISTENER}/questions/${answered + 1}`;
  const inPart = questions / parts;
  const isIntroduced = signal(answered % inPart > 0);
  const part = { part: Math.floor(answered / inPart) + 1, parts };
  return [
    h("p.spread.hint", h("span", name), parts > 1 && t("partOf", part)),
    h("progress", { max: questions, value: answered, "aria-label": t("progress") }),
    when(isIntroduced.get, (is) => {
      onCleanup(silence);
      return is
        ? question(sitting, path, reload)
        : introduction(sitting, path, () => isIntroduced.set(true));
    }),
  ];
}

function introduction({ walkers, answered }, path, goOn) {
  const heard = signal([]);
  const note = (walker) => heard.set([...heard.get(), walker]);
  const isEarly = () => !walkers.every((walker) => heard.get().includes(walker));
  return card(
    t(answered ? "newSound" : "meet"),
    h("p", t("meetText")),
    references(walkers, path, note, (walker) => heard.get().includes(walker)),
    button(t("begin"), goOn, { look: "primary", class: "large", disabled: isEarly }),
  );
}

function question({ walkers, answered, questions }, path, reload) {
  const [isHeard, chosen] = [signal(false), signal(null)];
  const option = (walker) =>
    toggle(
      walker,
      () => chosen.get() === walker,
      () => chosen.set(walker),
      { disabled: () => !isHeard.get() },
    );
  // Out of turn means that the question was answered in another tab.
  const answer = () =>
    api.post(`${path}/answer`, { walker: chosen.get() }).then(reload, (problem) => {
      if (problem.code !== "out_of_turn") throw problem;
      return reload();
    });
  return [
    card(
      t("questionOf", { number: answered + 1, questions }),
      playButton(t("playClip"), `${path}/clip.wav`, () => isHeard.set(true), { class: "large" }),
      h("p", () => t(isHeard.get() ? "who" : "listenFirst")),
      h("div.row.answers", { role: "group", "aria-label": t("who") }, walkers.map(option)),
      button(t("confirm"), answer, {
        look: "primary",
        class: "large",
        disabled: () => !chosen.get(),
      }),
    ),
    card(t("references"), hint(t("referencesText")), references(walkers, path)),
  ];
}

function references(walkers, path, onHeard = () => {}, isHeard = () => false) {
  const one = (walker) =>
    playButton(t("walker", { walker }), `${path}/references/${walker}.wav`, () => onHeard(walker), {
      "data-heard": () => isHeard(walker),
    });
  return h("div.row", walkers.map(one));
}

function playButton(label, clip, onHeard, attributes) {
  const isPlaying = () => playing.get() === clip;
  const press = async () => (isPlaying() ? silence() : (await play(clip)) && onHeard());
  return toggle([h("span.icon"), label], isPlaying, press, attributes);
}

watch(language.get, (code) => (document.documentElement.lang = code));
document.body.append(when(language.get, page));
