/** What the API says of itself and of the running session. */

import { api, listen } from "./api.js";
import { signal } from "./reactive.js";

/** "connecting", "open", or the code of what is wrong: "offline" or "token_needed". */
export const connection = signal("connecting");
/** The answer of `/catalogue`. No screen is shown before it is here. */
export const catalogue = signal(null);
/** Each service's state, by name. */
export const services = signal({});
/** The running session as the API last gave it, or null. Screens read `session()`. */
export const reported = signal(null);
/** The session that ran last, with its error if it failed. */
export const ended = signal(null);

export function followStatus() {
  listen(["status"], hear, findCause);
}

/** Take the API's word on a session, unless a newer word has overtaken it. */
export function accept(session) {
  const known = reported.get();
  if (session.state === "finished" || session.state === "failed") {
    ended.set(session);
    if (session.id === known?.id) reported.set(null);
  } else if (session.id !== ended.get()?.id) {
    if (session.id !== known?.id || session.revision >= known.revision) reported.set(session);
  }
}

function hear(status) {
  services.set(status.services);
  const known = reported.get();
  if (known && known.id !== status.session?.id) learnFate(known);
  if (status.session) accept(status.session);
  if (connection.get() !== "open") {
    connection.set("open");
    api.get("/catalogue").then(catalogue.set, showCause);
  }
}

/** Status leaves out a session that is over, and so does not say how it ended. */
async function learnFate({ id, participant }) {
  const sessions = await api.get("/sessions", { participant }).catch(() => null);
  const found = sessions?.find((session) => session.id === id);
  if (found) accept(found);
  else if (sessions && reported.get()?.id === id) reported.set(null);
}

/** A browser does not tell a page why its socket was refused, but a request does. */
function findCause() {
  if (connection.get() === "open") connection.set("offline");
  api.get("/health").catch(showCause);
}

function showCause(problem) {
  connection.set(problem.code === "token_needed" ? problem.code : "offline");
}
