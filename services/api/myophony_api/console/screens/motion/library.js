/** A participant's uploads and models, and which of them belong together. */

import { api } from "../../core/api.js";
import { formatDate, formatNumber } from "../../core/i18n.js";
import { stored } from "../../core/reactive.js";
import { emgOf } from "../../core/session.js";
import { common } from "../../words/common.js";
import { sidedName } from "../../words/muscles.js";
import { t } from "./strings.js";

const MOTION_KINDS = ["angle", "position"];

export const task = stored(sessionStorage, "motion.task", "watch");
export const chosenMotion = stored(sessionStorage, "motion.chosen", null);
// By motion, so that choosing another one never leaves the last one's EMG on it.
const pairings = stored(localStorage, "motion.pairings", {});

export const hasEmg = ({ channels }) => emgOf(channels).length > 0;
export const isEstimate = ({ channels }) => channels.some((c) => c.flags.includes("estimated"));

/** An upload does not list a C3D file's markers, so any that is no estimate may have some. */
export function hasMotion(upload) {
  if (upload.format === "c3d") return !isEstimate(upload);
  return upload.channels.some(({ kind }) => MOTION_KINDS.includes(kind));
}

export async function fetchLibrary(participant) {
  // Asking for no participant lists everyone's.
  const own = async (path) =>
    (await api.get(path, { participant })).filter((one) => one.participant === participant);
  const [participants, uploads, models, sessions] = await Promise.all([
    api.get("/participants"),
    own("/recordings"),
    own("/motion-models"),
    own("/sessions"),
  ]);
  const emgs = uploads.filter(hasEmg);
  const measured = emgs.filter((upload) => !isEstimate(upload));
  const motions = uploads.filter(hasMotion);
  const walks = sessions
    .filter((one) => one.purpose === "walk" && one.ended && one.samples)
    .map((one) => ({ ...one, name: one.condition ?? t("recordedHere") }));
  return { participant, participants, uploads, models, motions, emgs, measured, walks };
}

export const byId = (records, id) => records.find((record) => record.id === id);

/** The channels that a model was fitted to, as far as their uploads are still kept. */
export function channelsOf({ recordings }, { uploads }) {
  return recordings.flatMap((id) => byId(uploads, id)?.channels ?? []);
}

/** An estimator lists channels' labels, and a walk model names such as `right_soleus`. */
export function muscleNames(model, library) {
  const channels = channelsOf(model, library);
  const named = (name) =>
    channels.find(({ label, side, muscle }) => [label, muscle, `${side}_${muscle}`].includes(name));
  return model.muscles.map((name) => sidedName(named(name) ?? { label: name }));
}

export function shownMotion({ motions }) {
  return byId(motions, chosenMotion.get()) ?? motions[0];
}

/** The `emg` that is shown on a motion, the last `measured` one, and how they are aligned. */
export function pairingOf(motion, { emgs }) {
  const { emg, measured, offset_s = 0, up = null } = pairings.get()[motion.id] ?? {};
  const existing = (id) => byId(emgs, id)?.id ?? (hasEmg(motion) ? motion.id : null);
  return { emg: existing(emg), measured: existing(measured), offset_s, up };
}

export function updatePairing(motion, changes) {
  pairings.set({ ...pairings.get(), [motion.id]: { ...pairings.get()[motion.id], ...changes } });
}

export function pair(motion, emg) {
  const id = emg?.id ?? null;
  updatePairing(motion, emg && isEstimate(emg) ? { emg: id } : { emg: id, measured: id });
}

/** Labs give every trial's files the same names, so the length and the time tell them apart. */
export function fileLabel({ name, duration_s, created }) {
  const length = common("seconds", { count: formatNumber(duration_s, 1) });
  return `${name} · ${length} · ${formatDate(created, { dateStyle: "short", timeStyle: "medium" })}`;
}

export const fileOptions = (uploads) => uploads.map((upload) => [upload.id, fileLabel(upload)]);
