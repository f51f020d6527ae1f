/** The flesh on the stick figure: how thick each segment is, and where on it a muscle lies. */

// In mm, at the inner and at the outer end.
export const RADII = {
  trunk: [95, 85],
  pelvis: [80, 80],
  girdle: [50, 50],
  thigh: [88, 56],
  shank: [60, 36],
  foot: [36, 18],
  upper_arm: [54, 40],
  forearm: [40, 26],
  hand: [26, 20],
};

// Shares of the segment from its inner end, by a part of the muscle's name.
const SPANS = [
  [/gluteus|tensor|iliopsoas/, [-0.16, 0.24]],
  [/deltoid/, [-0.12, 0.38]],
  [/gastrocnemius/, [0.02, 0.52]],
  [/soleus/, [0.46, 0.92]],
  [/brachi(i|alis)/, [0.36, 0.95]],
  [/femoris|vastus|semi|hamstrings|quadriceps/, [0.22, 0.95]],
  [/spinatus|teres_|subscapularis|trapezius|pectoralis/, [-0.05, 0.38]],
  [/dorsi|serratus/, [0.36, 0.75]],
  [/erector|multifidus|abdominis|oblique/, [0.55, 1]],
];
const USUAL_SPAN = [0.1, 0.8];
// Shares of the segment's radius, from behind to in front.
const BANDS = { back: [-1.1, -0.1], side: [-0.35, 0.35], front: [0.1, 1.1] };

/**
 * The muscles that lie on the figure, each with its `span` along its segment and a lane across it:
 * the lane's `middle` and `breadth`, in radii. Muscles in one place lie side by side.
 */
export function bellies(muscles) {
  const placed = muscles
    .filter(({ segment }) => segment !== null)
    .map((one) => ({
      ...one,
      span: SPANS.find(([name]) => name.test(one.muscle))?.[1] ?? USUAL_SPAN,
    }));
  return placed.map((one) => {
    const neighbours = placed.filter((other) =>
      ["segment", "face", "span"].every((key) => other[key] === one[key]),
    );
    const [from, to] = BANDS[one.face];
    const breadth = (to - from) / neighbours.length;
    return { ...one, breadth, middle: from + breadth * (neighbours.indexOf(one) + 0.5) };
  });
}
