/** Motion: a figure that moves with its muscles and their sound, estimated EMG, and target gaits. */

import { choice } from "../../components/controls.js";
import { loaded } from "../../components/panels.js";
import { unlessRecording } from "../../components/visit.js";
import { h, when } from "../../core/dom.js";
import { visit } from "../../core/visit.js";
import { estimateCards } from "./estimate.js";
import { filesCard } from "./files.js";
import { fetchLibrary, task } from "./library.js";
import { t } from "./strings.js";
import { targetCards } from "./target.js";
import { watchCard } from "./watch.js";

const TASKS = { watch: watchCard, estimate: estimateCards, target: targetCards };

export const title = () => t("title");

export function render() {
  const forParticipant = (name) => loaded(() => fetchLibrary(name), workspace);
  return unlessRecording(null, () => when(() => visit().participant, forParticipant));
}

function workspace(records, reload) {
  const library = { ...records, reload };
  const tasks = Object.keys(TASKS).map((name) => [name, t(name)]);
  return h(
    "div.motion",
    filesCard(library),
    h(
      "div.stack.task",
      choice(t("task"), tasks, task.get, task.set),
      when(task.get, (name) => TASKS[name](library)),
    ),
  );
}
