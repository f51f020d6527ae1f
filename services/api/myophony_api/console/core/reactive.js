/** Values that the page follows, and scopes that end what a part of the page has started. */

let reader = null; // the watcher whose `select` is running
let cleanups = null; // of the scope that is being built

/**
 * A value that tells its watchers when it is set.
 * @template T
 * @param {T} value
 * @returns {{get: () => T, set: (value: T) => void}}
 */
export function signal(value) {
  const watchers = new Set();
  return {
    get() {
      reader?.follow(watchers);
      return value;
    },
    set(next) {
      value = next;
      for (const watcher of [...watchers]) watcher.check();
    },
  };
}

/** A signal that is kept in `sessionStorage` or `localStorage`, and so outlives a reload. */
export function stored(storage, name, initial) {
  const key = `myophony.${name}`;
  const kept = signal(JSON.parse(storage.getItem(key)) ?? initial);
  return {
    get: kept.get,
    set(value) {
      storage.setItem(key, JSON.stringify(value));
      kept.set(value);
    },
  };
}

/** Run `cleanup` when the part of the page that is being built goes away. */
export function onCleanup(cleanup) {
  cleanups?.push(cleanup);
}

/**
 * Call `react` with the value of `select`, now and whenever it differs as JSON. The session
 * arrives four times a second, so this is what keeps focus and half-typed text in place.
 * Whatever `react` starts is ended before its next call.
 */
export function watch(select, react) {
  const sources = new Set();
  const owned = [];
  let seen = null;
  let stopped = false;
  const release = () => owned.splice(0).forEach((cleanup) => cleanup());
  const watcher = {
    follow(watchers) {
      sources.add(watchers.add(watcher));
    },
    check() {
      if (stopped) return;
      const value = within(watcher, null, select);
      const text = JSON.stringify([value]);
      if (text === seen) return;
      seen = text;
      release();
      within(null, owned, () => react(value));
    },
  };
  onCleanup(() => {
    stopped = true;
    for (const watchers of sources) watchers.delete(watcher);
    release();
  });
  watcher.check();
}

function within(newReader, newCleanups, work) {
  const outer = [reader, cleanups];
  [reader, cleanups] = [newReader, newCleanups];
  try {
    return work();
  } finally {
    [reader, cleanups] = outer;
  }
}
