import { start } from "../../core/session.js";
import { visit } from "../../core/visit.js";

/**
 * Show a source's signals, silently. No montage is given: a running session cannot change its
 * own, so the visit keeps it for the sessions that follow.
 */
export function preview(source) {
  return start({
    source: source.kind === "replay" ? { ...source, loop: true, speed: 1 } : source,
    notch_hz: visit().notch_hz,
    purpose: "setup",
    output: "none",
  });
}
