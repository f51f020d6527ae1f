/** Whose muscles are read: the participant's, or those of a simulated person. */

import { emgOf } from "../../core/session.js";
import { placedChannels, sessionRequest, visit } from "../../core/visit.js";

export const MOVEMENTS = {
  direction: ["forward", "backward", "left", "right"],
  forearm: ["wrist", "fingers", "both"],
};
export const MOVE_S = 3;
const SIMULATED_REST_S = 3;
const LONGEST_SIMULATION_S = 3600; // so that a forgotten one does not fill the disk

/** A file or the walking simulator cannot follow prompts. */
export const hasSensors = () => ["trigno", "lsl"].includes(visit().source?.kind);
export const sensorChannels = () => emgOf(placedChannels());

/** The body of `POST /sessions`. A simulated person is recorded under nobody's name. */
export function requestFor({ method, simulated, speed, take }, fields) {
  if (!simulated) return sessionRequest(fields);
  const timing = {
    rest_s: SIMULATED_REST_S,
    move_s: MOVE_S,
    duration_s: LONGEST_SIMULATION_S,
    speed,
  };
  return { source: { kind: "movements", task: method, take, ...timing }, ...fields };
}

/** A simulated person does each movement in turn, so a prompt has to wait for that turn. */
export function simulatedPrompt_s(method, label, after_s) {
  const trial_s = SIMULATED_REST_S + MOVE_S;
  const round_s = trial_s * MOVEMENTS[method].length;
  const first_s = trial_s * MOVEMENTS[method].indexOf(label) + SIMULATED_REST_S;
  return first_s + round_s * Math.ceil((after_s - first_s) / round_s);
}

/** What the simulated person of this source is doing at a time. */
export function simulatedMovement({ task, movements, rest_s, move_s }, time_s) {
  const turns = movements.length ? movements : MOVEMENTS[task];
  const trial_s = rest_s + move_s;
  return time_s % trial_s < rest_s ? "rest" : turns[Math.floor(time_s / trial_s) % turns.length];
}
