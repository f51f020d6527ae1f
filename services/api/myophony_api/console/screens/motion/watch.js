/** The moving figure with its muscles' curves, and the label that says where they come from. */

import { slider } from "../../components/controls.js";
import { notice } from "../../components/messages.js";
import { card, empty, hint, loaded, simulatedBadge } from "../../components/panels.js";
import { api, url } from "../../core/api.js";
import { h, when } from "../../core/dom.js";
import { onCleanup, signal } from "../../core/reactive.js";
import { curves } from "./curves.js";
import { figurePlot } from "./figure.js";
import { byId, isEstimate, pairingOf, shownMotion } from "./library.js";
import { Playback } from "./playback.js";
import { t } from "./strings.js";
import { soundFields, transport } from "./transport.js";

const isOfEstimate = ({ code }) => code === "unlike_training" || code === "estimate_gaps";

export function watchCard(library) {
  if (!library.motions.length) return empty(t("noMotion"), t("noMotionHint"));
  const shown = () => {
    const motion = shownMotion(library);
    const { emg, offset_s, up } = pairingOf(motion, library);
    return { id: motion.id, emg, offset_s, up };
  };
  return when(shown, ({ id, ...query }) => {
    const [motion, emg] = [id, query.emg].map((own) => byId(library.uploads, own));
    // An estimate is made on its motion's clock; the offset belongs to the measured EMG.
    if (emg && isEstimate(emg)) query.offset_s = 0;
    const fetchFigure = () => api.get(`/recordings/${id}/figure.json`, query);
    return loaded(fetchFigure, (figure) => player(figure, motion, emg), t("drawing"));
  });
}

function player(figure, motion, emg) {
  const playback = new Playback(figure.frames.length / figure.rate_hz);
  onCleanup(() => playback.close());
  const frame = () =>
    Math.min(Math.round(playback.time_s * figure.rate_hz), figure.frames.length - 1);
  const report = emg && { href: url(`/recordings/${emg.id}/report.html`), target: "_blank" };
  return card(
    [motion.name, report && h("a.button", report, t("report"))],
    emg?.notices.filter(isOfEstimate).map((one) => notice(one)),
    h("div.scene", bodyView(figure, frame), emg ? curves(figure, frame) : hint(t("noEmgHint"))),
    transport(playback, figure),
    emg && soundFields(playback, emg, figure.activity_start_s - figure.start_s),
    emg && hint(t(figure.activity === "estimated" ? "estimatedHint" : "colourHint")),
    figure.notices.map((one) => notice(one)),
  );
}

function bodyView(figure, frame) {
  const turn = signal(0);
  const range = { min: -180, max: 180, step: 5, format: (degrees) => `${degrees}°` };
  return h(
    "div.body",
    figurePlot(figure, frame, turn.get),
    figure.activity && originBadge(figure.activity),
    figure.dimensions === 3 && slider(t("turn"), range, turn.get, turn.set),
  );
}

function originBadge(origin) {
  return origin === "simulated" ? simulatedBadge() : h(`span.badge.${origin}`, t(origin));
}
