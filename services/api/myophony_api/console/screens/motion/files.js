/** Adding files, and choosing the motion and the EMG to work with. */

import { button, field, select } from "../../components/controls.js";
import { attempt } from "../../components/messages.js";
import { card, hint, waiting } from "../../components/panels.js";
import { api, Problem } from "../../core/api.js";
import { h, when } from "../../core/dom.js";
import { signal } from "../../core/reactive.js";
import { chooseParticipant } from "../../core/visit.js";
import { common } from "../../words/common.js";
import {
  byId,
  chosenMotion,
  fileOptions,
  hasEmg,
  hasMotion,
  pair,
  pairingOf,
  shownMotion,
  updatePairing,
} from "./library.js";
import { deleteButton } from "./records.js";
import { t } from "./strings.js";

const AXES = ["x", "y", "z"];

export function filesCard(library) {
  const motionId = () => shownMotion(library).id;
  return card(
    t("files"),
    participantField(library),
    fileAdder(library),
    library.motions.length > 0 && [
      field(t("motion"), select(fileOptions(library.motions), motionId, chosenMotion.set)),
      when(motionId, () => pairingFields(shownMotion(library), library)),
    ],
    library.uploads.length > 0 && uploadList(library),
  );
}

function participantField({ participant, participants }) {
  const names = participants.map(({ name }) => [name, name]).sort();
  const options = [[null, common("noParticipant")], ...names];
  return field(
    common("participant"),
    select(options, () => participant, chooseParticipant),
  );
}

function fileAdder(library) {
  const reading = signal(null);
  const onchange = ({ target }) => attempt(() => add([...target.files], library, reading.set));
  const picker = h("input", { type: "file", multiple: true, hidden: true, onchange });
  const offer = () => button(t("addFiles"), () => picker.click());
  return [picker, when(reading.get, (name) => (name ? waiting(t("reading", { name })) : offer()))];
}

/** Files that arrived before one is refused are kept, and so are shown. */
async function add(files, library, announce) {
  const added = [];
  try {
    for (const file of files) {
      announce(file.name);
      added.push(await send(file, library.participant));
    }
  } finally {
    showAdded(added, library);
    await library.reload();
  }
  const useless = added.find((upload) => !hasMotion(upload) && !hasEmg(upload));
  if (useless) throw new Problem(null, t("useless", useless));
}

function send(file, participant) {
  const body = new FormData();
  body.append("file", file);
  if (participant) body.append("participant", participant);
  return api.post("/recordings", body).catch((error) => {
    throw error.code === "rate_needed" ? new Problem(null, t("rateNeeded", file)) : error;
  });
}

/** Pairs only where there is no doubt: one EMG, and one motion that has none yet. */
function showAdded(added, library) {
  const motions = added.filter(hasMotion);
  const emgs = added.filter((upload) => hasEmg(upload) && !hasMotion(upload));
  const motion = motions[0] ?? shownMotion(library);
  if (!motion) return;
  const isClear = emgs.length === 1 && motions.length <= 1 && !pairingOf(motion, library).emg;
  if (isClear) pair(motion, emgs[0]);
  chosenMotion.set(motion.id);
}

function pairingFields(motion, library) {
  const pairing = () => pairingOf(motion, library);
  const emgs = [...(hasEmg(motion) ? [] : [[null, common("none")]]), ...fileOptions(library.emgs)];
  const chooseEmg = (id) => pair(motion, byId(library.emgs, id));
  const axes = [[null, t("automatic")], ...AXES.map((axis) => [axis, axis])];
  const chooseUp = (up) => updatePairing(motion, { up });
  const onchange = ({ target }) => updatePairing(motion, { offset_s: target.valueAsNumber || 0 });
  const offset = { type: "number", step: "any", value: pairing().offset_s, onchange };
  return [
    field(
      t("emg"),
      select(emgs, () => pairing().emg, chooseEmg),
    ),
    h(
      "details",
      { open: Boolean(pairing().offset_s || pairing().up) },
      h("summary", t("alignment")),
      h(
        "div.stack",
        field(t("offset"), h("input", offset)),
        hint(t("offsetHint")),
        field(
          t("up"),
          select(axes, () => pairing().up, chooseUp),
        ),
      ),
    ),
  ];
}

function uploadList({ uploads, reload }) {
  const row = ([id, label]) =>
    h("li.spread", h("span", label), deleteButton(`/recordings/${id}`, label, reload));
  return h(
    "details",
    h("summary", t("allFiles", { count: uploads.length })),
    h("ul.uploads", fileOptions(uploads).map(row)),
  );
}
