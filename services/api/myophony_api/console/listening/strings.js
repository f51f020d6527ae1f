import { translator } from "../core/i18n.js";

export const t = translator({
  title: ["Listening test", "聴取テスト"],
  language: ["Language", "言語"],
  progress: ["Progress", "進み具合"],
  partOf: ["Part {part} of {parts}", "パート {part} / {parts}"],
  meet: ["Get to know the walkers", "歩行者の音を覚えてください"],
  newSound: ["The same walkers, in a new kind of sound", "同じ歩行者を、別の種類の音で聴きます"],
  meetText: [
    "Each sound is made by one person's muscles as they walk. Set a comfortable volume, and listen to each to its end. You will then hear other clips, and say whose they are.",
    "それぞれの音は、ある人が歩くときの筋肉の活動から作られています。聴きやすい音量にして、すべて最後まで聴いてください。その後、別のクリップを聴いて誰の歩行かを答えます。",
  ],
  walker: ["Walker {walker}", "歩行者 {walker}"],
  begin: ["Begin", "始める"],
  questionOf: ["Clip {number} of {questions}", "クリップ {number} / {questions}"],
  playClip: ["Play the clip", "クリップを再生"],
  listenFirst: ["Listen to the end, and then choose.", "最後まで聴いてから選んでください。"],
  who: [
    "Who is walking? If you are unsure, guess.",
    "誰の歩行ですか？ 迷ったときも、どれかを選んでください。",
  ],
  confirm: ["Confirm and go on", "回答して次へ"],
  references: ["The walkers", "歩行者の音"],
  referencesText: ["Hear them again as often as you like.", "何度でも聴き直せます。"],
  thanks: ["Thank you", "ありがとうございました"],
  finished: [
    "Your answers are saved. Please tell the researcher that you have finished.",
    "回答を保存しました。終わったことを担当者にお知らせください。",
  ],
});
