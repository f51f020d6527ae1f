/** Canvases that stay sharp at any size, and drawing that stops with its part of the page. */

import { h } from "../core/dom.js";
import { onCleanup } from "../core/reactive.js";

// Lets every frame of a 60 Hz screen through, and every second one of a faster screen.
const SHORTEST_FRAME_MS = 12;

/** Call `paint` for each frame. Browsers give a hidden tab none, so it costs nothing there. */
export function everyFrame(paint) {
  let painted_ms = 0;
  let request = requestAnimationFrame(function frame(now_ms) {
    request = requestAnimationFrame(frame);
    if (now_ms - painted_ms < SHORTEST_FRAME_MS) return;
    painted_ms = now_ms;
    paint();
  });
  onCleanup(() => cancelAnimationFrame(request));
}

/**
 * A canvas that fills its box, which the style sheet sizes. `draw(pen, view)` works in CSS
 * pixels; `view` has `width`, `height`, and the colours `colour` (the side's) and `faint`.
 * @param {{label: string, moving?: boolean}} options `label` describes it to a screen reader
 */
export function plot(draw, { label, moving = false }) {
  const canvas = h("canvas");
  const box = h("div.plot", { role: "img", "aria-label": label }, canvas);
  const pen = canvas.getContext("2d");
  let view = null;
  const paint = () => {
    if (!view?.width) return;
    pen.clearRect(0, 0, view.width, view.height);
    draw(pen, view);
  };
  const observer = new ResizeObserver(
    ([
      {
        contentRect: { width, height },
      },
    ]) => {
      canvas.width = Math.round(width * devicePixelRatio);
      canvas.height = Math.round(height * devicePixelRatio);
      pen.scale(devicePixelRatio, devicePixelRatio);
      const style = getComputedStyle(box);
      view = { width, height, colour: style.color, faint: style.getPropertyValue("--faint") };
      paint();
    },
  );
  observer.observe(box);
  onCleanup(() => observer.disconnect());
  if (moving) everyFrame(paint);
  return box;
}

/** Stroke a line through `count` points, broken wherever one is unknown. */
export function strokeLine(pen, count, xOf, yOf, { colour, width = 1, dash = [] }) {
  let isDown = false;
  pen.beginPath();
  for (let index = 0; index < count; index++) {
    const x = xOf(index);
    const y = yOf(index);
    const isKnown = Number.isFinite(x + y);
    if (isKnown && isDown) pen.lineTo(x, y);
    else if (isKnown) pen.moveTo(x, y);
    isDown = isKnown;
  }
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.lineJoin = "bevel";
  pen.setLineDash(dash);
  pen.stroke();
}

export function largest(values, atLeast = 0) {
  return values.reduce((most, value) => (value > most ? value : most), atLeast);
}
