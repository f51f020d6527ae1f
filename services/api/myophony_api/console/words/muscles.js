/** The names of muscles and channels. */

import { inLanguage } from "../core/i18n.js";
import { common } from "./common.js";

const JAPANESE = {
  iliopsoas: "腸腰筋",
  gluteus_maximus: "大殿筋",
  gluteus_medius: "中殿筋",
  tensor_fasciae_latae: "大腿筋膜張筋",
  adductor_longus: "長内転筋",
  adductor_magnus: "大内転筋",
  gracilis: "薄筋",
  sartorius: "縫工筋",
  rectus_femoris: "大腿直筋",
  vastus_lateralis: "外側広筋",
  vastus_medialis: "内側広筋",
  vastus_intermedius: "中間広筋",
  vastus: "広筋群",
  biceps_femoris: "大腿二頭筋",
  semitendinosus: "半腱様筋",
  semimembranosus: "半膜様筋",
  hamstrings: "ハムストリングス",
  tibialis_anterior: "前脛骨筋",
  peroneus_longus: "長腓骨筋",
  peroneus_brevis: "短腓骨筋",
  gastrocnemius_medialis: "腓腹筋内側頭",
  gastrocnemius_lateralis: "腓腹筋外側頭",
  gastrocnemius: "腓腹筋",
  soleus: "ヒラメ筋",
  triceps_surae: "下腿三頭筋",
  quadriceps: "大腿四頭筋",
  tibialis_posterior: "後脛骨筋",
  extensor_digitorum_longus: "長趾伸筋",
  extensor_hallucis_longus: "長母趾伸筋",
  flexor_digitorum_longus: "長趾屈筋",
  flexor_hallucis_longus: "長母趾屈筋",
  abductor_hallucis: "母趾外転筋",
  deltoid_anterior: "三角筋前部",
  deltoid_medial: "三角筋中部",
  deltoid_posterior: "三角筋後部",
  biceps_brachii: "上腕二頭筋",
  triceps_brachii_long: "上腕三頭筋長頭",
  triceps_brachii_lateral: "上腕三頭筋外側頭",
  triceps_brachii: "上腕三頭筋",
  brachioradialis: "腕橈骨筋",
  flexor_carpi_radialis: "橈側手根屈筋",
  extensor_carpi_ulnaris: "尺側手根伸筋",
  deltoid: "三角筋",
  brachialis: "上腕筋",
  pronator_teres: "円回内筋",
  flexor_carpi_ulnaris: "尺側手根屈筋",
  extensor_carpi_radialis: "橈側手根伸筋",
  flexor_digitorum_superficialis: "浅指屈筋",
  extensor_digitorum: "総指伸筋",
  abductor_pollicis_brevis: "短母指外転筋",
  first_dorsal_interosseous: "第一背側骨間筋",
  supraspinatus: "棘上筋",
  infraspinatus: "棘下筋",
  subscapularis: "肩甲下筋",
  teres_major: "大円筋",
  teres_minor: "小円筋",
  trapezius_upper: "僧帽筋上部",
  trapezius_middle: "僧帽筋中部",
  trapezius_lower: "僧帽筋下部",
  trapezius: "僧帽筋",
  pectoralis_major: "大胸筋",
  latissimus_dorsi: "広背筋",
  serratus_anterior: "前鋸筋",
  erector_spinae: "脊柱起立筋",
  multifidus: "多裂筋",
  rectus_abdominis: "腹直筋",
  external_oblique: "外腹斜筋",
  internal_oblique: "内腹斜筋",
  sternocleidomastoid: "胸鎖乳突筋",
};

export function muscleName(muscle) {
  const english = muscle[0].toUpperCase() + muscle.slice(1).replaceAll("_", " ");
  return inLanguage([english, JAPANESE[muscle] ?? english]);
}

/** A channel's muscle, or its label if it has none. */
export function channelName({ label, muscle }) {
  return muscle ? muscleName(muscle) : label;
}

/** As `channelName`, for where nothing else shows the side. */
export function sidedName(channel) {
  return channel.side ? `${common(channel.side)} · ${channelName(channel)}` : channelName(channel);
}
