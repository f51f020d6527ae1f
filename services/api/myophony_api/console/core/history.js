/** The last seconds of the live streams, in memory that never grows. */

import { listen } from "./api.js";
import { signal, watch } from "./reactive.js";
import { connection } from "./status.js";

const BINS_PER_S = 60;
const CAPACITY = 10 * BINS_PER_S;
const LAG_S = 0.04; // about one message, so that scrolling does not wait for the next
const CATCH_UP_PER_S = 4;

/** One channel on an even grid of time. What is missing, or has been forgotten, is NaN. */
class Series {
  #bins = new Float32Array(CAPACITY).fill(NaN);
  #newest = -1;

  write(time_s, duration_s, value) {
    const first = Math.floor(time_s * BINS_PER_S);
    const last = Math.floor((time_s + duration_s) * BINS_PER_S);
    const from = Math.max(Math.min(this.#newest + 1, first), last - CAPACITY + 1, 0);
    for (let bin = from; bin <= last; bin++) {
      this.#bins[bin % CAPACITY] = bin < first ? NaN : (value ?? NaN);
    }
    this.#newest = last;
  }

  at(time_s) {
    return this.#bin(Math.floor(time_s * BINS_PER_S));
  }

  /** The values of the `span_s` seconds up to `end_s`, oldest first. */
  window(end_s, span_s) {
    const values = new Array(Math.round(span_s * BINS_PER_S));
    const first = Math.floor(end_s * BINS_PER_S) - values.length + 1;
    for (let index = 0; index < values.length; index++) values[index] = this.#bin(first + index);
    return values;
  }

  #bin(bin) {
    const isKept = bin >= 0 && bin <= this.#newest && bin > this.#newest - CAPACITY;
    return isKept ? this.#bins[bin % CAPACITY] : NaN;
  }
}

/**
 * Follows a session's topics for as long as the part of the page that is being built stays.
 * `series(group, label)` has the groups "levels", "features" and "envelope", and "low" and
 * "high" from the topic "trace". The topic "quality" fills `faults`.
 */
export class History {
  /** Each channel's present faults, by label. */
  faults = signal({});
  #series = new Map();
  #session = null;
  #newest_s = 0;
  #shown_s = 0;
  #shownAt_ms = 0;

  constructor(topics) {
    watch(connection.get, (state) => {
      if (state === "open") listen(topics, (message) => this.#take(message));
    });
  }

  series(group, label) {
    const key = `${group}:${label}`;
    if (!this.#series.has(key)) this.#series.set(key, new Series());
    return this.#series.get(key);
  }

  /** The time to draw up to. Messages come in bursts; this moves evenly, and halts with them. */
  now() {
    const frame_ms = document.timeline.currentTime;
    const step_s = (frame_ms - this.#shownAt_ms) / 1000;
    const behind_s = this.#newest_s - LAG_S - this.#shown_s;
    const eased_s = step_s + behind_s * Math.min(1, step_s * CATCH_UP_PER_S);
    const next_s = this.#shown_s + (Math.abs(behind_s) > 0.5 ? behind_s : eased_s);
    this.#shownAt_ms = frame_ms;
    return (this.#shown_s = Math.min(next_s, this.#newest_s));
  }

  /** The value to show just now. */
  latest(group, label) {
    return this.series(group, label).at(this.now());
  }

  #take(message) {
    if (message.session !== this.#session) {
      this.#session = message.session;
      this.#series.clear();
    }
    if (message.type === "quality") this.faults.set(message.faults);
    else if (message.type === "trace") this.#takeRanges(message);
    else for (const group of [message.type, "features"]) this.#takeRows(group, message);
  }

  #takeRanges({ time, duration_s, ranges }) {
    for (const [label, [low, high]] of Object.entries(ranges)) {
      this.series("low", label).write(time, duration_s, low);
      this.series("high", label).write(time, duration_s, high);
    }
    this.#newest_s = time + duration_s;
  }

  #takeRows(group, { time, rate_hz, [group]: columns = {} }) {
    for (const [label, values] of Object.entries(columns)) {
      const series = this.series(group, label);
      values.forEach((value, row) => series.write(time + row / rate_hz, 1 / rate_hz, value));
      this.#newest_s = time + values.length / rate_hz;
    }
  }
}
