import { translator } from "../core/i18n.js";

export const t = translator({
  screens: ["Screens", "画面"],
  language: ["Language", "言語"],
  skip: ["Skip to the screen", "本文へ移動"],
  healthy: ["All services running", "全サービス稼働中"],
  down: ["Not running: {names}", "停止中: {names}"],
  disconnected: ["Not connected", "未接続"],
  walk: ["Recording", "記録中"],
  calibration: ["Calibrating", "校正中"],
  trials: ["Collecting trials", "試行を収集中"],
  preview: ["Checking sensors", "センサー確認中"],
  replay: ["Replaying", "再生中"],
  needsTouch: [
    "The browser keeps the sound off until you touch the page.",
    "ページを操作するまで、ブラウザーは音を出しません。",
  ],
  soundOn: ["Turn the sound on", "音を出す"],
});
