/** Plays the session in this browser, whichever screen is shown. */

import { listen } from "./api.js";
import { signal, watch } from "./reactive.js";
import { session } from "./session.js";
import { noteTouch, takeTurn } from "./speaker.js";
import { catalogue, connection } from "./status.js";
import { ToneBank } from "./tones.js";

const allowed = signal(false);
let context = null;
let bank = null;

const isWanted = () => session()?.output === "browser";

/** Browsers make no sound until the page has been touched, which matters after a reload. */
export const soundNeedsTouch = () => isWanted() && !allowed.get();

export function playInBrowser() {
  for (const gesture of ["click", "keydown"]) addEventListener(gesture, wake, { capture: true });
  watch(
    () => isWanted() && allowed.get() && connection.get() === "open" && catalogue.get()?.playback,
    (rules) => {
      if (!rules) return;
      bank ??= new ToneBank(context, rules);
      listen(["voices"], play); // a socket of its own, where no chart's data can queue ahead
    },
  );
}

function wake() {
  noteTouch();
  if (!context) {
    context = new AudioContext({ latencyHint: "interactive" });
    context.onstatechange = () => allowed.set(context.state === "running");
  }
  if (context.state !== "running") context.resume();
}

/** A mute takes hold here at once, without waiting for the services to follow. */
function play(voices) {
  const isHeard = takeTurn() && !session()?.mute;
  bank.play(isHeard ? voices : { ...voices, amplitudes: [] });
}
