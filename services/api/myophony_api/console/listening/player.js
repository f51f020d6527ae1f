/** Plays one clip at a time. Unlike an audio element, it shows no address and saves no file. */

import { Problem, url } from "../core/api.js";
import { signal } from "../core/reactive.js";

/** The route of the clip that is sounding, or null. */
export const playing = signal(null);

let context = null;
let source = null;
let turn = 0;

/** Resolves to whether the clip was heard to its end. */
export async function play(path) {
  silence();
  const own = turn;
  context ??= new AudioContext();
  const [buffer] = await Promise.all([fetchClip(path), context.resume()]);
  if (own !== turn) return false;
  source = new AudioBufferSourceNode(context, { buffer });
  source.connect(context.destination);
  const ended = new Promise((resolve) => source.addEventListener("ended", resolve));
  source.start();
  playing.set(path);
  await ended;
  if (own === turn) playing.set(null);
  return own === turn;
}

export function silence() {
  turn += 1;
  source?.stop();
  playing.set(null);
}

async function fetchClip(path) {
  const response = await fetch(url(path)).catch(() => {
    throw new Problem("offline");
  });
  if (response.ok) return context.decodeAudioData(await response.arrayBuffer());
  const { code, detail } = await response.json();
  throw new Problem(code, detail);
}
