/** Set up: who walks, where the signal comes from, and which sensor is on which muscle. */

import { hint } from "../../components/panels.js";
import { simulatorButton, unlessRecording } from "../../components/visit.js";
import { h, when } from "../../core/dom.js";
import { signal } from "../../core/reactive.js";
import { visit } from "../../core/visit.js";
import { participantCard } from "./participant.js";
import { sensorsCard } from "./sensors.js";
import { sourceCard } from "./source.js";
import { t } from "./strings.js";
import { uploadCard } from "./upload.js";

export const title = () => t("title");

export function render() {
  return unlessRecording(null, () => {
    // The files or the upload under review, which take the sensors' place until they are used.
    const inspected = signal(null);
    return [
      when(
        () => !visit().participant && !visit().source,
        (isNew) => isNew && welcome(),
      ),
      h(
        "div.setup",
        h("div.stack", participantCard(), sourceCard(inspected)),
        when(inspected.get, (file) => (file ? uploadCard(file, inspected) : sensorsCard())),
      ),
    ];
  });
}

function welcome() {
  return h(
    "section.welcome",
    h("div", h("h2", t("welcome")), hint(t("welcomeHint"))),
    simulatorButton("primary"),
  );
}
