/** Each muscle's activity around the present frame. */

import { plot, strokeLine } from "../../components/canvas.js";
import { h } from "../../core/dom.js";
import { sidedName } from "../../words/muscles.js";
import { t } from "./strings.js";

const SPAN_S = 4;
const MARGIN_PX = 3;

export function curves(figure, frame) {
  const count = Math.min(figure.frames.length, Math.round(SPAN_S * figure.rate_hz));
  const first = () => Math.max(0, Math.min(frame() - (count >> 1), figure.frames.length - count));
  const dash = figure.activity === "estimated" ? [4, 2] : [];
  const row = (muscle) => {
    const name = sidedName(muscle);
    const draw = (pen, view) =>
      drawCurve(pen, view, muscle.activity, first(), count, frame(), dash);
    return h(
      "li",
      { "data-side": muscle.side },
      h(
        "span",
        { title: muscle.label },
        name,
        muscle.segment === null && h("small", t("unplaced")),
      ),
      plot(draw, { label: name, moving: true }),
    );
  };
  return h("ul.curves", { tabindex: 0, "aria-label": t("curves") }, figure.muscles.map(row));
}

function drawCurve(pen, { width, height, colour, faint }, activity, first, count, now, dash) {
  const xOf = (index) => MARGIN_PX + ((width - 2 * MARGIN_PX) * index) / (count - 1);
  const yOf = (index) =>
    MARGIN_PX + (height - 2 * MARGIN_PX) * (1 - (activity[first + index] ?? NaN));
  strokeLine(pen, count, xOf, yOf, { colour, width: 1.5, dash });
  const [x, y] = [xOf(now - first), yOf(now - first)];
  pen.fillStyle = faint;
  pen.fillRect(x - 0.5, 0, 1, height);
  pen.fillStyle = colour;
  pen.beginPath();
  pen.arc(x, y, MARGIN_PX, 0, 2 * Math.PI);
  pen.fill();
}
