/** The language, and numbers and dates in it. */

import { stored } from "./reactive.js";

export const LANGUAGES = { en: "English", ja: "日本語" };

const preferred = navigator.language.startsWith("ja") ? "ja" : "en";
export const language = stored(localStorage, "language", preferred);

/** The entry of `[English, Japanese]` for the present language. */
export function inLanguage(texts) {
  return texts[Object.keys(LANGUAGES).indexOf(language.get())];
}

/**
 * Make `t(key, values)` from a table of `key: [English, Japanese]`; `{name}` takes a value.
 * `t.has(key)` is for keys that come from the API, which may know more than the table does.
 */
export function translator(table) {
  const t = (key, values = {}) =>
    inLanguage(table[key]).replace(/\{(\w+)\}/g, (_, name) => values[name]);
  t.has = (key) => Object.hasOwn(table, key);
  return t;
}

export function formatNumber(value, digits = 0) {
  return Number.isFinite(value) ? value.toFixed(digits) : "–";
}

export function formatList(texts) {
  return new Intl.ListFormat(language.get()).format(texts);
}

export function formatDuration(seconds) {
  const whole = Math.floor(seconds ?? 0);
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
}

export function formatDate(iso, style = { dateStyle: "medium", timeStyle: "short" }) {
  return new Date(iso).toLocaleString(language.get(), style);
}
