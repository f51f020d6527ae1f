/** The figures of a walk that the console shows; the report has the rest. */

import { api } from "../../core/api.js";
import { formatNumber } from "../../core/i18n.js";

/** Keys of the `summary` in results.json, with the digits and the scale to show them in. */
export const FIGURES = [
  { key: "cadence_spm", digits: 0 },
  { key: "stride_time_cv", digits: 1, scale: 100 },
  { key: "co_contraction_pct", digits: 0 },
  { key: "symmetry_r", digits: 2 },
  { key: "synergies", digits: 0 },
  { key: "distance", digits: 2 },
];

export const resultsOf = ({ id }) => api.get(`/sessions/${id}/results.json`);
export const sideOf = (limb) => limb.side ?? "both";
export const valueOf = (limb, { key, scale = 1 }) => (limb?.[key] ?? NaN) * scale;
export const textOf = (limb, figure) => formatNumber(valueOf(limb, figure), figure.digits);
export const leftFirst = (limbs) => limbs.toSorted((a, b) => sideOf(a).localeCompare(sideOf(b)));
