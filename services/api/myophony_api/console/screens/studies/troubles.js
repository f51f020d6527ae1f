/** The Japanese for the errors and notices that only studies give. The API words them in English. */

export const TROUBLES = {
  few_answers: "回答が少ないため、カイ二乗検定ではなく二項検定を参照してください。",
  few_participants:
    "参加者が少なく、効果を見逃しやすい状態です。p 値だけでなく信頼区間も確認してください。",
  measure_missing: "一部の参加者で得られなかった指標があります。",
  name_taken: "同じ名前の聴取者がすでにいます。",
  no_baseline: "基準となる条件の試行がまだありません。",
  no_speed: "マーカーも距離もないため、歩行速度とストライド長は求められません。",
  no_travel: "マーカーから速度を求められません。距離と時間を入力してください。",
  no_variation: "差にばらつきがないため、検定できない指標があります。",
  off_protocol: "音の状態がプロトコルと異なります。音の設定を確認し、試行をやり直してください。",
  silent_clip: "このサウンドデザインでは音が出ません。別のデザインを選んでください。",
  time_from_strides:
    "所要時間を歩行周期から推定しました。ストップウォッチの値があれば入力してください。",
  too_few_participants: "検定には、両方の条件を歩いた参加者が2名以上必要です。",
  too_little_walking:
    "定常歩行が足りません。歩行を追加するか、クリップの数や長さを減らしてください。",
  unfinished: "回答を終えていない聴取者は結果に含まれません。",
  unlikely_stride: "ストライド長が不自然です。距離と時間を確認してください。",
  unpaired: "一方の条件しかない参加者は除外しました。",
  walk_taken: "この歩行は別の試行で使われています。",
  walker_count: "歩行者を2〜8名選んでください。",
};
