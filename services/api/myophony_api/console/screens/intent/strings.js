import { formatNumber, translator } from "../../core/i18n.js";

export const t = translator({
  title: ["Intent", "意図推定"],
  new: ["Teach a new decoder", "新しい識別器を作る"],
  why: [
    "A decoder learns from a few trials of each movement, then tells from the muscles which one the person means to make.",
    "識別器は各動作の数回の試行から学習し、筋活動からどの動作をしようとしているかを判定します。",
  ],
  method: ["What to tell apart", "識別する動作"],
  direction: ["Walking direction", "歩行方向"],
  forearm: ["Wrist or fingers", "手首・手指"],
  directionHint: [
    "Forward, backward, left or right, as the first step begins.",
    "一歩目の始まりで、前・後ろ・左・右を判定します。",
  ],
  forearmHint: [
    "Wrist, fingers or both, from a double electrode on the forearm.",
    "前腕の二重電極から、手首・手指・両方を判定します。",
  ],
  who: ["Who does the trials", "試行を行う人"],
  sensors: ["The participant", "参加者"],
  simulated: ["A simulated person", "模擬の被験者"],
  needsSensors: [
    "Connect a Trigno or an LSL stream in Set up first.",
    "先に「準備」で Trigno または LSL ストリームに接続してください。",
  ],
  name: ["Name", "名前"],
  rounds: ["Trials of each", "各動作の試行数"],
  pace: ["Pace", "速さ"],
  pace_1: ["Real time", "実時間"],
  pace_4: ["4 × faster", "4 倍速"],
  restLength: ["Rest before each", "試行前の安静"],
  ownLabels: ["Other movements instead, with commas between", "別の動作を使う場合（読点で区切る）"],
  ownLabelsExample: ["Sit down, Step up, Turn", "着座、昇段、方向転換"],
  narrow: ["Narrow pair (8 mm)", "狭い電極対（8 mm）"],
  wide: ["Wide pair (20 mm)", "広い電極対（20 mm）"],
  start: ["Start", "開始"],

  move_forward: ["Forward", "前"],
  move_backward: ["Backward", "後ろ"],
  move_left: ["Left", "左"],
  move_right: ["Right", "右"],
  move_wrist: ["Wrist", "手首"],
  move_fingers: ["Fingers", "手指"],
  move_both: ["Both", "両方"],
  move_rest: ["Rest", "安静"],

  collecting: ["Collect trials", "試行の収集"],
  directionBriefing: [
    "Keep still during Rest. When the movement is named, start it at once and go on for 3 s.",
    "「安静」の間は静止します。動作が表示されたらすぐに始め、3 秒間続けてください。",
  ],
  forearmBriefing: [
    "Relax the arm during Rest. When the movement is named, bend and hold for 3 s.",
    "「安静」の間は腕の力を抜きます。動作が表示されたら曲げて、3 秒間保持してください。",
  ],
  simulatedHint: [
    "The simulated person does each movement in turn, so a trial may wait for its turn.",
    "模擬の被験者は各動作を順番に行うため、順番を待つことがあります。",
  ],
  record: ["Record the trials", "試行を記録"],
  pause: ["Pause", "一時停止"],
  next: ["Next: {name}", "次: {name}"],
  keepGoing: ["Keep going", "続けてください"],
  allRecorded: ["All trials are recorded", "すべての試行を記録しました"],
  allRecordedHint: [
    "Redo any that went wrong, then press “Train”.",
    "失敗した試行があればやり直し、「学習」を押してください。",
  ],
  stopped: ["The recording has stopped", "記録は停止しています"],
  stoppedHint: [
    "The trials so far are kept. Train on them, or record more.",
    "ここまでの試行は残っています。学習するか、記録を続けてください。",
  ],
  otherRig: [
    "The participant or the sensors have changed since. Train on these trials, or discard them.",
    "参加者またはセンサーが変更されました。この試行で学習するか、破棄してください。",
  ],
  resume: ["Record more", "記録を再開"],
  discard: ["Discard", "破棄"],
  discardTitle: ["Discard these trials?", "試行を破棄しますか？"],
  discardText: ["Their recording is deleted for good.", "記録は完全に削除されます。"],

  trials: ["Trials", "試行"],
  progress: ["{done} of {total} recorded", "{total} 回中 {done} 回を記録"],
  chooseTrial: ["Choose a trial to redo or drop it.", "試行を選ぶと、やり直しや除外ができます。"],
  trial_due: ["To do", "未記録"],
  trial_current: ["Under way", "記録中"],
  trial_recorded: ["Recorded", "記録済み"],
  trial_mistaken: ["Mistaken", "誤判定"],
  trial_still: ["No movement found", "動作を検出できず"],
  takenFor: ["Taken for {name}", "「{name}」と誤判定"],
  from: ["from {time} s", "{time} 秒から"],
  redo: ["Redo", "やり直す"],
  drop: ["Drop", "除外"],
  addRound: ["One more of each", "各動作を 1 回追加"],
  train: ["Train", "学習"],
  needMore: ["Needs {count} of each.", "各動作 {count} 回以上必要です。"],

  score: ["How well it does", "識別の成績"],
  accuracy: ["Correct", "正答率"],
  ofTrials: ["of {count} trials", "（{count} 試行）"],
  unsure: ["Not sure", "判定できず"],
  sureButWrong: ["Sure but wrong", "確信して誤答"],
  confusion: [
    "Rows are what was done, and columns the best guess",
    "行は実際の動作、列は最も有力な判定",
  ],
  scoreHint: [
    "Each trial was judged by a decoder trained without it. Train again after moving a sensor.",
    "各試行は、その試行を除いて学習した識別器で判定しました。センサーを動かしたら学習し直してください。",
  ],
  backToTrials: ["Back to the trials", "試行に戻る"],
  keepAndUse: ["Keep and use it", "保存して使う"],
  keep: ["Keep for later", "保存のみ"],

  models: ["Saved decoders", "保存済みの識別器"],
  noModels: ["No decoders yet", "識別器はまだありません"],
  noModelsHint: [
    "Teach one. With no sensors, try a simulated person.",
    "新しく作成してください。センサーがなくても、模擬の被験者で試せます。",
  ],
  use: ["Use", "使う"],
  download: ["Download", "ダウンロード"],
  delete: ["Delete", "削除"],
  deleteTitle: ["Delete {name}?", "{name} を削除しますか？"],
  deleteText: [
    "The decoder and the trials collected for it are deleted for good. Recordings that used it keep their decisions.",
    "識別器と、そのために収集した試行を完全に削除します。この識別器を使った記録の判定結果は残ります。",
  ],

  cue: ["Sound a cue", "合図音"],
  listening: ["Waiting for a movement", "動作を待っています"],
  listeningHint: ["Keep still for two seconds, then move.", "2 秒間静止してから動いてください。"],
  confidence: ["Confidence", "確信度"],
  tooLow: [
    "Confidence is {confidence}, and {least} is needed.",
    "確信度は {confidence} です（{least} 以上が必要）。",
  ],
  unlike: [
    "This is unlike the trials. Check the sensors.",
    "学習した試行と異なる信号です。センサーを確認してください。",
  ],
  truth: ["The simulated person: {name}", "模擬の被験者の動作: {name}"],
  recent: ["Latest decisions", "最近の判定"],
  noDecisions: ["None yet.", "まだありません。"],
  time: ["Time", "時刻"],
  decision: ["Decision", "判定"],
});

/** A movement that the user named stays as it was typed. */
export const movementName = (label) => (t.has(`move_${label}`) ? t(`move_${label}`) : label);

export const percent = (share) => `${formatNumber(share * 100)}%`;
