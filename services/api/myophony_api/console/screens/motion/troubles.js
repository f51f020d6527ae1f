/** A line before the API's message, for the errors and notices that only motion gives. */

import { notice } from "../../components/messages.js";
import { Problem } from "../../core/api.js";
import { translator } from "../../core/i18n.js";

// English needs a line only where the console has its own remedy, or the matter is grave.
const lines = translator({
  unlike_training: [
    "Do not rely on this estimate.",
    "この推定は信頼できません。動作が学習時の動作と異なります。",
  ],
  clocks_apart: [
    "If the two clocks started apart, set the offset under “Alignment”.",
    "時計の開始がずれている場合は、「位置合わせ」で時間差を設定してください。",
  ],
  assumed_unit: ["", "マーカーの単位を推定しました。"],
  estimate_gaps: ["", "マーカーの欠落のため、推定にも欠落があります。"],
  gaps_filled: ["", "マーカーの短い欠落を補間しました。"],
  marker_gaps: ["", "必要なマーカーの欠落が多すぎます。"],
  motion_mismatch: ["", "この動作には、学習に使ったマーカーや関節角度がありません。"],
  no_figure: ["", "マーカーも膝や肘の角度もないため、人体図を描けません。"],
  no_limb: ["", "この動作から腕や脚を特定できません。"],
  no_motion: ["", "マーカーも関節角度もありません。別のファイルを選んでください。"],
  out_of_view: ["", "マーカーの大半が見えない最初と最後のフレームを除きました。"],
  partial_overlap: ["", "動作と筋電図の時刻が一部しか重なりません。"],
  speed_not_recorded: ["", "記録した速度の範囲外のため、最も近い速度のパターンを使います。"],
  trials_differ: ["", "試行によって筋や動作の項目が異なります。"],
});

export const isOfEstimate = ({ code }) => code === "unlike_training" || code === "estimate_gaps";

const worded = ({ code, message }) => (lines.has(code) ? `${lines(code)} ${message}` : message);

export const motionNotice = (given) => notice({ code: given.code, message: worded(given) });

/** The answer to a request, or its refusal with its line. */
export async function explained(request) {
  try {
    return await request;
  } catch (error) {
    throw error instanceof Problem ? new Problem(error.code, worded(error)) : error;
  }
}
