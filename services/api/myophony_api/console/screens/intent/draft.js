/** The trials that are being collected, and the decoder that waits for approval. */

import { api } from "../../core/api.js";
import { stored } from "../../core/reactive.js";
import { INTENT_TRIALS, session, start, stop } from "../../core/session.js";
import { rig } from "../../core/visit.js";
import { MOVE_S, requestFor } from "./people.js";

export const FEWEST_TRIALS = 3;
export const QUIET_S = 2; // the rest before this may still hold the end of the last movement

/**
 * `{plan, rig, sessions, trials, model}`, or null. `plan` is what the form gave. A trial is
 * `{id, label}`, and has `session`, `start_s` and `end_s` once it is recorded, and
 * `takenFor` once it has been trained on.
 */
const kept = stored(sessionStorage, "intent", null);

export const draft = kept.get;
export const isRecorded = (trial) => Boolean(trial.session);
export const dueTrials = () => draft().trials.filter((trial) => !isRecorded(trial));
export const trialsOf = (label) => draft().trials.filter((trial) => trial.label === label);
export const isCollecting = () => draft().sessions.includes(session()?.id);
export const hasEnough = () =>
  draft().plan.labels.every((label) => trialsOf(label).filter(isRecorded).length >= FEWEST_TRIALS);

/** Trials of two people, or of two placings of the sensors, must not be mixed. */
export const canResume = () => draft().plan.simulated || draft().rig === rig();

const update = (changes) => kept.set({ ...draft(), ...changes });

export async function begin(plan) {
  const { id } = await record(plan, 0);
  const trials = rounds(plan.labels, plan.rounds, 0);
  kept.set({ plan, rig: rig(), sessions: [id], trials, model: null });
}

/** Go on in a new session, after the last was stopped or lost its sensors. */
export async function resume() {
  const { id } = await record(draft().plan, draft().sessions.length);
  update({ sessions: [...draft().sessions, id] });
}

export function addRound() {
  const { plan, trials } = draft();
  update({ trials: [...trials, ...rounds(plan.labels, 1, (trials.at(-1)?.id ?? -1) + 1)] });
}

export function complete({ id, label, prompt_s }) {
  const span = { start_s: prompt_s - QUIET_S, end_s: prompt_s + MOVE_S };
  replace({ id, label, session: session().id, ...span });
}

export const redo = ({ id, label }) => replace({ id, label });
export const drop = ({ id }) => update({ trials: draft().trials.filter((one) => one.id !== id) });

export async function train() {
  const { plan, trials, sessions } = draft();
  const saved = await api.post("/intent-models", {
    method: plan.method,
    name: plan.name,
    channels: plan.channels,
    trials: trials.filter(isRecorded).map(({ id, takenFor, ...cut }) => cut),
  });
  // Training takes a while, in which the trials may have been discarded.
  if (draft()?.sessions[0] !== sessions[0]) return api.delete(`/intent-models/${saved.id}`);
  update({ model: saved.id, trials: draft().trials.map((trial) => judged(trial, saved)) });
}

export async function reject() {
  const { model } = draft();
  update({ model: null });
  await api.delete(`/intent-models/${model}`);
}

export async function accept() {
  if (isCollecting()) await stop();
  kept.set(null);
}

/** Nothing of a discarded attempt is kept. */
export async function discard() {
  const { sessions } = draft();
  await accept();
  for (const id of sessions) await api.delete(`/sessions/${id}`);
}

function record(plan, take) {
  const fields = { purpose: "calibration", condition: INTENT_TRIALS, output: "none" };
  return start(requestFor({ ...plan, take }, fields));
}

function rounds(labels, count, firstId) {
  const inTurn = Array(count).fill(labels).flat();
  return inTurn.map((label, index) => ({ id: firstId + index, label }));
}

function replace(trial) {
  update({ trials: draft().trials.map((one) => (one.id === trial.id ? trial : one)) });
}

/** Add what cross-validation took the trial for: a label, or null if it found no movement. */
function judged(trial, { validation }) {
  if (!isRecorded(trial)) return trial;
  const isOwn = ({ trial: name, decision }) =>
    name.includes(trial.session) &&
    decision?.time_s > trial.start_s &&
    decision.time_s <= trial.end_s;
  return { ...trial, takenFor: validation.outcomes.find(isOwn)?.predicted ?? null };
}
