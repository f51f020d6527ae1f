import { translator } from "../../core/i18n.js";

export const t = translator({
  title: ["Calibrate", "校正"],
  heading: ["Set each muscle's range", "筋ごとの範囲を決める"],
  why: [
    "A calibration finds when each muscle is silent and when it is at its loudest. Repeat it whenever a sensor has been moved.",
    "校正では、各筋の無音と最大音量に当たる活動量を求めます。センサーを貼り直したら、やり直してください。",
  ],
  method: ["Method", "方法"],
  walking: ["Walking", "歩行"],
  mvc: ["Maximal contraction (MVC)", "最大随意収縮 (MVC)"],
  walkingHint: [
    "The participant walks steadily at a comfortable pace. This also finds the synergies.",
    "楽な速さで一定に歩いてもらいます。シナジーも同時に求めます。",
  ],
  mvcHint: [
    "The participant pushes against resistance as hard as is safe, one muscle at a time. This gives no synergies.",
    "筋ごとに、安全な範囲で抵抗に対して全力で力を入れてもらいます。シナジーは求めません。",
  ],
  fileHint: ["The whole recording is used.", "記録全体を使います。"],
  length: ["Length of the walk", "歩行時間"],
  start: ["Start calibrating", "校正を開始"],
  earlier: ["Earlier calibrations", "過去の校正"],
  earlierHint: [
    "Use one only if the sensors have stayed on the skin since.",
    "その後センサーを貼り直していない場合にのみ使ってください。",
  ],
  use: ["Use", "使う"],
  getWalking: ["Start walking", "歩き始めてください"],
  keepWalking: ["Keep walking steadily", "そのまま一定に歩いてください"],
  readingFile: ["Reading the recording…", "記録を読み込み中…"],
  getSet: ["Get ready", "用意"],
  push: ["Push as hard as you can", "全力で力を入れてください"],
  rest: ["Rest, then choose a muscle", "休憩してから、筋を選んでください"],
  tested: ["{done} of {total} tested", "{total} 筋中 {done} 筋を測定済み"],
  untested: [
    "An untested muscle takes its range from whatever it did meanwhile.",
    "未測定の筋は、この間のたまたまの活動から範囲が決まります。",
  ],
  finish: ["Finish", "終了"],
  fitting: ["Finding the thresholds…", "しきい値を計算中…"],
  check: ["Check the thresholds", "しきい値を確認"],
  inUse: ["This calibration is in use", "この校正を使用中です"],
  legend: [
    "A muscle is silent below the dotted line and loudest above the dashed one. Its bursts should reach the dashed line.",
    "点線より下は無音、破線より上は最大音量です。活動の山が破線に届いていれば良好です。",
  ],
  silent: ["No activity", "活動なし"],
  accept: ["Accept", "採用する"],
  redo: ["Redo", "やり直す"],
  again: ["Calibrate again", "もう一度校正する"],
  next: ["Next: walk", "次へ: 歩行"],
});
