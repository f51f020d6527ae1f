/**
 * Which of this browser's windows plays: the one that was touched last. Web Locks would do this,
 * but a page on plain HTTP does not get them.
 */

const GONE_MS = 1000; // a window that has been quiet for this long has closed or hung

const windows = new BroadcastChannel("myophony.speaker");
let touched_ms = 0;
let outrankedUntil_ms = 0;

windows.onmessage = ({ data: rivalTouched_ms }) => {
  if (rivalTouched_ms > touched_ms) outrankedUntil_ms = performance.now() + GONE_MS;
};

export function noteTouch() {
  touched_ms = performance.timeOrigin + performance.now();
  outrankedUntil_ms = 0;
}

/** Whether this window may play just now. If so, the others are told to keep quiet. */
export function takeTurn() {
  if (performance.now() < outrankedUntil_ms) return false;
  windows.postMessage(touched_ms);
  return true;
}
