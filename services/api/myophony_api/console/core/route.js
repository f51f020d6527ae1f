/** Which screen is shown. It lives in the address, so that Back and a reload work. */

import { signal } from "./reactive.js";

const fromAddress = () => location.hash.replace(/^#\/?/, "");
const current = signal(fromAddress());
addEventListener("hashchange", () => current.set(fromAddress()));

export const route = current.get;
export const addressOf = (screen) => `#/${screen}`;

export function go(screen) {
  location.hash = addressOf(screen);
}
