/** The drawing of both legs, from the front and the back. */

import { svg } from "../core/dom.js";
import { common } from "../words/common.js";
import { sidedName } from "../words/muscles.js";
import { everyFrame } from "./canvas.js";
import { GROUPS, VIEWS } from "./leg-shapes.js";

const CENTRES = { front: 72, back: 218 };
const SHADES = 24; // the eye sees no finer steps, and an unchanged muscle is not repainted

/** The legs with each muscle lit by its level. */
export function activeLegs(history, channels) {
  const lit = [];
  const drawing = legs((place, d) => {
    const channel = channels.find((one) => liesOn(one, place));
    const path = svg("path.muscle", { d, "data-state": channel && "active" }, nameOf(place));
    if (channel) lit.push({ path, label: channel.label });
    return path;
  });
  everyFrame(() => {
    for (const { path, label } of lit) {
      const level = Math.min(1, history.latest("levels", label) || 0);
      path.style.fillOpacity = 0.12 + (0.88 * Math.round(level * SHADES)) / SHADES;
    }
  });
  return drawing;
}

/**
 * The legs as a chooser. `channels()` are marked and `selected()` stands out; a click gives
 * `pick` the `{muscle, side}`. It is a short cut for a pointer: keyboards need a list beside it.
 */
export function legChooser(channels, selected, pick) {
  return legs((place, d) => {
    const state = () => {
      if (selected() && liesOn(selected(), place)) return "selected";
      return channels().some((channel) => liesOn(channel, place)) ? "assigned" : "free";
    };
    const attributes = { d, "data-muscle": place.muscle, "data-state": state };
    return svg(
      "path.muscle.pickable",
      { ...attributes, onclick: () => pick(place) },
      nameOf(place),
    );
  });
}

const nameOf = (place) => svg("title", sidedName(place));

function liesOn({ muscle, side }, place) {
  return side === place.side && (GROUPS[muscle] ?? [muscle]).includes(place.muscle);
}

function legs(drawMuscle) {
  const view = (name) =>
    svg(
      "g",
      { transform: `translate(${CENTRES[name]} 4)` },
      ["left", "right"].map((side) => leg(name, side, drawMuscle)),
      svg("text", { y: 442 }, common(name)),
    );
  const attributes = { viewBox: "0 0 290 452", role: "img", "aria-label": common("legs") };
  return svg("svg.legs", attributes, Object.keys(VIEWS).map(view));
}

function leg(view, side, drawMuscle) {
  const { outline, details, muscles } = VIEWS[view];
  // Seen from the front, a person's left is on the viewer's right.
  const outwards = (view === "front") === (side === "left") ? 1 : -1;
  return svg(
    "g",
    { "data-side": side },
    svg(
      "g",
      { transform: `scale(${outwards} 1)` },
      svg("path.skin", { d: outline }),
      svg("path.details", { d: details }),
      Object.entries(muscles).map(([muscle, d]) => drawMuscle({ muscle, side }, d)),
    ),
    svg("text.side", { x: 56 * outwards, y: 372 }, common(`${side}Short`)),
  );
}
