/** Playing, pausing and scrubbing, and the choice of sound. */

import { everyFrame } from "../../components/canvas.js";
import { choice, field, select, slider } from "../../components/controls.js";
import { loaded } from "../../components/panels.js";
import { h, listenTo, when } from "../../core/dom.js";
import { formatNumber } from "../../core/i18n.js";
import { signal, stored, watch } from "../../core/reactive.js";
import { isAudible } from "../../core/session.js";
import { catalogue } from "../../core/status.js";
import { common } from "../../words/common.js";
import { designName } from "../../words/designs.js";
import { t } from "./strings.js";

const NEEDS_SPACE = "button, select, summary, input:not([type=range]), dialog *";
const SPEEDS = [
  [1, "1×"],
  [0.5, "½×"],
];

const design = stored(sessionStorage, "motion.design", "chord");
const volume = stored(sessionStorage, "motion.volume", 0.5);

export function transport(playback, figure) {
  listenTo(window, "keydown", (event) => {
    if (event.key !== " " || isAudible() || event.target.matches(NEEDS_SPACE)) return;
    event.preventDefault();
    if (!event.repeat) playback.toggle();
  });
  // It loops, and nobody should have to hunt for the tab that hums.
  listenTo(document, "visibilitychange", () => document.hidden && playback.pause());
  const attributes = { "data-look": "primary", onclick: () => playback.toggle() };
  return h(
    "div.transport",
    h("button.button", attributes, () => t(playback.playing.get() ? "pause" : "play")),
    scrubber(playback, figure),
    choice(t("playSpeed"), SPEEDS, playback.speed.get, (speed) => playback.setSpeed(speed)),
  );
}

/** It counts frames, so that an arrow key steps by one. */
function scrubber(playback, { frames, rate_hz, start_s }) {
  const frame = signal(0);
  everyFrame(() => frame.set(Math.round(playback.time_s * rate_hz)));
  const clock = () =>
    common("seconds", { count: formatNumber(start_s + frame.get() / rate_hz, 2) });
  const oninput = ({ target }) => {
    const time_s = target.valueAsNumber / rate_hz;
    playback.pause();
    playback.seek(time_s);
  };
  const range = { type: "range", min: 0, max: frames.length - 1, value: frame.get, oninput };
  return [
    h("input", { ...range, "aria-label": t("position"), "aria-valuetext": clock }),
    h("time", clock),
  ];
}

/** The figure plays on in silence while its sound is made, or if it cannot be. */
export function soundFields(playback, emg, lead_s) {
  watch(volume.get, (level) => playback.setVolume(level));
  const designs = catalogue.get().designs.map(({ name }) => [name, designName(name)]);
  const range = { min: 0, max: 1, step: 0.05, format: (level) => `${formatNumber(100 * level)}%` };
  const load = (name) => {
    playback.setSound(null);
    const use = (sound) => playback.setSound(sound, lead_s);
    return loaded(() => playback.fetchSound(emg.id, name), use, t("rendering"));
  };
  return h(
    "div.fields.sound",
    field(t("design"), select(designs, design.get, design.set)),
    slider(t("volume"), range, volume.get, volume.set),
    when(design.get, load),
  );
}
