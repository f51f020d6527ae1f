/** From a figure's millimetres to the canvas. It keeps pace with someone who walks overground. */

import { largest } from "../../components/canvas.js";

const MARGIN_MM = 110; // for the flesh around the outermost joints
const HEAD_MM = 230;
const LEG_SEGMENTS = ["thigh", "shank", "foot"];

/** `[forward, left, up]`, with NaN for a gap. */
export function pointOf({ frames, dimensions }, frame, index) {
  const own = frames[frame].slice(index * dimensions, (index + 1) * dimensions);
  const [forward, ...rest] = own.map((value) => value ?? NaN);
  return dimensions === 3 ? [forward, ...rest] : [forward, 0, ...rest];
}

/** Gives `lens(frame, turn_deg, view)`, whose scale holds the whole motion from any side. */
export function camera(figure) {
  const centres = centresOf(figure);
  const { ahead, reach, low, high } = extent(figure, centres);
  return (frame, turn_deg, { width, height }) => {
    const scale = Math.min(width / (2 * reach), height / (high - low));
    const [cosine, sine] = [Math.cos, Math.sin].map((of) => of((turn_deg * Math.PI) / 180));
    const [x0, y0] = centres[frame];
    const project = ([x, y, z]) => [
      width / 2 + scale * ((x - x0 - ahead) * cosine + (y - y0) * sine),
      height / 2 - scale * (z - (low + high) / 2),
    ];
    return { scale, project };
  };
}

/** The waist, held still through its gaps. Markers that make no body are seen from one place. */
function centresOf(figure) {
  const waist = figure.points.indexOf("waist");
  const isSeen = (point) => point.every(Number.isFinite);
  const track = figure.frames.map((_, frame) => pointOf(figure, frame, Math.max(waist, 0)));
  let last = track.find(isSeen) ?? [0, 0, 0];
  return track.map((point) => (last = waist >= 0 && isSeen(point) ? point : last));
}

/** Where only the legs have muscles, the legs fill the view, so that their muscles are legible. */
function framedPoints({ points, segments, muscles }) {
  const isLeg = (segment) => LEG_SEGMENTS.includes(segment.name);
  const fleshed = muscles.flatMap(({ segment }) => segments[segment] ?? []);
  if (!fleshed.length || !fleshed.every(isLeg)) return [...points.keys()];
  return segments.filter(isLeg).flatMap(({ ends }) => ends);
}

/** `ahead` of the centre lies the middle of the motion, and all of it within `reach` of that. */
function extent(figure, centres) {
  const framed = framedPoints(figure);
  const seen = centres.flatMap(([x0, y0], frame) =>
    framed.flatMap((index) => {
      const [x, y, z] = pointOf(figure, frame, index);
      const top = figure.points[index] === "neck" ? z + HEAD_MM : z;
      return Number.isFinite(x + y + z) ? { x: x - x0, y: y - y0, z, top } : [];
    }),
  );
  const most = (of) => largest(seen.map(of), -Infinity);
  const ahead = (most(({ x }) => x) - most(({ x }) => -x)) / 2;
  return {
    ahead,
    reach: most(({ x, y }) => Math.hypot(x - ahead, y)) + MARGIN_MM,
    low: -most(({ z }) => -z) - MARGIN_MM,
    high: most(({ top }) => top) + MARGIN_MM,
  };
}
