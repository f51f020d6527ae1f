/** The public REST API and its WebSocket, which are all that the console talks to. */

import { onCleanup } from "./reactive.js";

const ROOT = "/api/v1";
const RETRY_MS = 700;
const SILENT_MS = 4000;

/** A refusal or a failure, with a `code` and a `message` like those of the API's notices. */
export class Problem extends Error {
  constructor(code, message = "") {
    super(message);
    this.code = code;
  }
}

/** The address of a route. Empty values of `query` are left out. */
export function url(path, query = {}) {
  const given = Object.entries(query).filter(([, value]) => value != null);
  return ROOT + path + (given.length ? `?${new URLSearchParams(given)}` : "");
}

export const api = {
  get: (path, query) => request("GET", url(path, query)),
  post: (path, body) => request("POST", url(path), body),
  patch: (path, body) => request("PATCH", url(path), body),
  delete: (path) => request("DELETE", url(path)),
};

async function request(method, address, body) {
  const isJson = body && !(body instanceof FormData);
  const content = isJson
    ? { body: JSON.stringify(body), headers: { "content-type": "application/json" } }
    : { body };
  const response = await fetch(address, { method, ...content }).catch(() => {
    throw new Problem("offline");
  });
  const answersJson = response.headers.get("content-type")?.includes("json");
  const answer = await (answersJson && response.status !== 204 ? response.json() : response.text());
  if (response.ok) return answer;
  if (response.status === 401) throw new Problem("token_needed");
  throw new Problem(answer.code ?? "internal", answer.detail ?? response.statusText);
}

/**
 * Hear these topics for as long as the part of the page that is being built stays.
 * It reconnects by itself; `onLoss` is called after each failure.
 */
export function listen(topics, onMessage, onLoss = () => {}) {
  const address = location.origin.replace("http", "ws") + url("/live", { topics });
  let socket, timer;
  const hangUp = () => {
    clearTimeout(timer);
    socket.onmessage = socket.onclose = null;
    // Closing a socket that is still connecting is reported as an error.
    if (socket.readyState === WebSocket.CONNECTING) socket.onopen = ({ target }) => target.close();
    else socket.close();
  };
  const retry = () => {
    hangUp();
    timer = setTimeout(connect, RETRY_MS);
    onLoss();
  };
  // A lost Wi-Fi link closes nothing. Status never pauses, so there silence gives it away.
  const expectMore = () => {
    clearTimeout(timer);
    if (topics.includes("status")) timer = setTimeout(retry, SILENT_MS);
  };
  const connect = () => {
    socket = new WebSocket(address);
    socket.onclose = retry;
    socket.onmessage = ({ data }) => {
      expectMore();
      onMessage(JSON.parse(data));
    };
    expectMore();
  };
  connect();
  onCleanup(hangUp);
}
