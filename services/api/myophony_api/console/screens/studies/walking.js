/** A walking study: the next trial, each person's trials, and the comparison. */

import { button, select } from "../../components/controls.js";
import { attempt } from "../../components/messages.js";
import { card, hint, loaded, simulatedBadge, table } from "../../components/panels.js";
import { api } from "../../core/api.js";
import { h, when } from "../../core/dom.js";
import { formatNumber } from "../../core/i18n.js";
import { signal, watch } from "../../core/reactive.js";
import { session } from "../../core/session.js";
import { visit } from "../../core/visit.js";
import { common } from "../../words/common.js";
import { comparison } from "./comparison.js";
import { nextTrial } from "./next-trial.js";
import { resultsCard } from "./parts.js";
import { t } from "./strings.js";
import { editTrial } from "./trial-dialog.js";

const SHOWN = { speed_m_s: 2, stride_length_m: 2, cadence_spm: 0, stride_time_cv: 3 };
const LIGHTS = { measured: "good", failed: "flat" };
const DOUBTS = new Set(["off_protocol", "unlikely_stride", "no_travel"]);

export function walkingStudy(path) {
  return loaded(
    () => api.get(path),
    (first) => followed(path, first),
  );
}

function followed(path, first) {
  const study = signal(first);
  let asked = 0;
  const refresh = async () => {
    const own = ++asked;
    const fetched = await api.get(path);
    if (own === asked) study.set(fetched);
  };
  const trialPath = (person, number) => `${path}/participants/${person.id}/trials/${number}`;
  const view = { path, study, refresh, trialPath };
  watch(
    () => session()?.id,
    () => attempt(refresh),
  );
  measureWhenRecorded(view);
  const measured = () =>
    study
      .get()
      .participants.map(({ trials }) => trials.filter(({ state }) => state === "measured"));
  return [
    h("div.columns", nextTrial(view), trialsCard(view)),
    when(measured, (people) => {
      const kinds = (trials) => new Set(trials.map(({ condition }) => condition.name)).size;
      const lack = people.filter((trials) => kinds(trials) > 1).length < 2 && t("needsTwo");
      const hasTable = people.flat().length > 0;
      return resultsCard({
        path,
        name: "comparison",
        tableFile: hasTable && "trials.csv",
        lack,
        render: comparison,
      });
    }),
  ];
}

/** In the background, so that the next trial need not wait. */
function measureWhenRecorded({ study, refresh, trialPath }) {
  const due = () =>
    study
      .get()
      .participants.flatMap((person) =>
        person.trials
          .filter(({ state }) => state === "recorded")
          .map(({ number }) => trialPath(person, number)),
      )[0];
  watch(due, (trial) => trial && attempt(() => api.patch(trial, {}).then(refresh)));
}

function trialsCard(view) {
  const { study } = view;
  const picked = signal(null);
  const shown = () => {
    const people = study.get().participants;
    const named = (name) => people.find(({ participant }) => participant === name);
    return named(picked.get()) ?? named(visit().participant) ?? people[0];
  };
  const options = () =>
    study.get().participants.map(({ participant, trials }) => {
      const done = trials.filter(({ state }) => state === "measured").length;
      return [participant, `${participant} (${done}/${trials.length})`];
    });
  const chooser = (all) =>
    all.length > 0 &&
    select(all, () => shown()?.participant, picked.set, { "aria-label": common("participant") });
  const isSimulated = () => Boolean(shown()?.trials.some(({ simulated }) => simulated));
  return card(
    [t("trials"), when(isSimulated, (is) => is && simulatedBadge()), when(options, chooser)],
    when(shown, (person) => (person ? trialsTable(view, person) : hint(t("nobodyYet")))),
  );
}

function trialsTable(view, person) {
  const row = (trial) => {
    const isDoubtful = trial.notices.some(({ code }) => DOUBTS.has(code));
    const light = isDoubtful ? "hum" : (LIGHTS[trial.state] ?? "waiting");
    return [
      String(trial.number),
      trial.condition.name,
      h(
        "span.quality",
        { "data-state": light },
        t(isDoubtful ? "state_doubtful" : `state_${trial.state}`),
      ),
      ...Object.entries(SHOWN).map(([name, digits]) => formatNumber(trial.measures[name], digits)),
      button(t("details"), () => editTrial(view, person, trial), {
        look: "quiet",
        disabled: trial.state === "running",
        "aria-label": t("detailsOf", trial),
      }),
    ];
  };
  const headings = [
    "#",
    common("condition"),
    t("state"),
    ...Object.keys(SHOWN).map((name) => t(name)),
    "",
  ];
  return table(headings, person.trials.map(row));
}
