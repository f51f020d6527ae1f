/** Drawing the body at one frame, with each muscle as deep in its side's colour as it is active. */

import { plot } from "../../components/canvas.js";
import { bellies, RADII } from "./anatomy.js";
import { camera, pointOf } from "./camera.js";
import { t } from "./strings.js";

const COLOURS = ["skin", "flesh", "contour", "left", "right", "accent"];
const HEAD = { radius_mm: 98, above_neck: 0.42 }; // in lengths of the trunk
const MARKER_PX = 4;

export function figurePlot(figure, frame, turn_deg) {
  const lensAt = camera(figure);
  const layers = layersOf(figure);
  const style = getComputedStyle(document.documentElement);
  const colours = Object.fromEntries(COLOURS.map((n) => [n, style.getPropertyValue(`--${n}`)]));
  const draw = (pen, view) => {
    const now = frame();
    const points = figure.points.map((_, index) => pointOf(figure, now, index));
    const scene = { pen, colours, points, ...lensAt(now, turn_deg(), view) };
    if (!figure.segments.length) drawMarkers(scene);
    for (const { segments, muscles } of layers) {
      drawSkin(scene, segments);
      for (const one of muscles) drawMuscle(scene, one, figure.segments[one.segment], now);
    }
  };
  return plot(draw, { label: t("figure"), moving: true });
}

/** From far to near. The side with more muscles is the near one, so that they are not hidden. */
function layersOf({ segments, muscles }) {
  const all = bellies(muscles);
  const [left, trunk, right] = ["left", "trunk", "right"].map((layer) => ({
    segments: segments.filter((segment) => layerOf(segment) === layer),
    muscles: all.filter(({ segment }) => layerOf(segments[segment]) === layer),
  }));
  return left.muscles.length > right.muscles.length ? [right, trunk, left] : [left, trunk, right];
}

function layerOf({ name, side }) {
  return name === "trunk" || name === "girdle" ? "trunk" : (side ?? "right");
}

const between = (from, to, share) => from.map((value, axis) => value + share * (to[axis] - value));

function disc([x, y], radius) {
  const path = new Path2D();
  path.arc(x, y, radius, 0, 2 * Math.PI);
  return path;
}

function drawMarkers({ pen, colours, points, project }) {
  pen.fillStyle = colours.accent;
  for (const point of points) pen.fill(disc(project(point), MARKER_PX));
}

/** Filling after all the strokes leaves one outline around the whole limb. */
function drawSkin(scene, segments) {
  const { pen, colours } = scene;
  const shapes = segments.flatMap((segment) => shapesOf(scene, segment));
  Object.assign(pen, { strokeStyle: colours.contour, fillStyle: colours.skin, lineWidth: 2.5 });
  for (const shape of shapes) pen.stroke(shape);
  for (const shape of shapes) pen.fill(shape);
}

/** A canvas passes over NaN, so a segment in a gap is simply not drawn. */
function shapesOf({ points, project, scale }, { name, ends }) {
  const [inner, outer] = ends.map((index) => project(points[index]));
  const [innerRadius, outerRadius] = RADII[name].map((mm) => mm * scale);
  const across = Math.atan2(outer[1] - inner[1], outer[0] - inner[0]) + Math.PI / 2;
  const limb = new Path2D();
  limb.arc(...inner, innerRadius, across, across + Math.PI);
  limb.arc(...outer, outerRadius, across + Math.PI, across);
  limb.closePath();
  if (name !== "trunk") return [limb];
  return [limb, disc(between(inner, outer, -HEAD.above_neck), HEAD.radius_mm * scale)];
}

/** A muscle with no value at this frame is an empty outline, unlike one at rest. */
function drawMuscle(scene, muscle, segment, frame) {
  const { pen, colours } = scene;
  const shape = spindle(scene, muscle, segment);
  const colour = colours[muscle.side ?? "accent"];
  const level = muscle.activity[frame];
  if (level !== null) {
    pen.fillStyle = colours.flesh;
    pen.fill(shape);
    Object.assign(pen, { fillStyle: colour, globalAlpha: level });
    pen.fill(shape);
  }
  Object.assign(pen, { strokeStyle: colour, globalAlpha: 0.6, lineWidth: 0.8 });
  pen.stroke(shape);
  pen.globalAlpha = 1;
}

function spindle({ points, project, scale }, { span, middle, breadth }, { name, ends }) {
  const [inner, outer] = ends.map((index) => points[index]);
  const radiusAt = (share) => RADII[name][0] + share * (RADII[name][1] - RADII[name][0]);
  // A segment's front is a quarter turn from its direction, in the plane of walking.
  const front = Math.atan2(outer[2] - inner[2], outer[0] - inner[0]) + Math.PI / 2;
  const [from, to] = span.map((share) => {
    const [x, y, z] = between(inner, outer, share);
    const out = middle * radiusAt(share);
    return project([x + out * Math.cos(front), y, z + out * Math.sin(front)]);
  });
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const thickness = breadth * radiusAt((span[0] + span[1]) / 2) * scale;
  const radii = [Math.hypot(dx, dy) / 2, thickness / 2];
  const path = new Path2D();
  path.ellipse(...between(from, to, 0.5), ...radii, Math.atan2(dy, dx), 0, 2 * Math.PI);
  return path;
}
