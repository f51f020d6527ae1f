import { field, form, input, select } from "../../components/controls.js";
import { card, loaded } from "../../components/panels.js";
import { api } from "../../core/api.js";
import { chooseParticipant, visit } from "../../core/visit.js";
import { common } from "../../words/common.js";
import { t } from "./strings.js";

export function participantCard() {
  return card(
    t("participant"),
    loaded(() => api.get("/participants"), chooser),
  );
}

function chooser(participants, reload) {
  const names = participants.map(({ name }) => name).sort();
  const options = [[null, common("noParticipant")], ...names.map((name) => [name, name])];
  const add = async (fields) => {
    const added = await api.post("/participants", fields);
    chooseParticipant(added.name);
    await reload();
  };
  const code = { required: true, maxlength: 100, placeholder: t("codeExample") };
  return [
    names.length > 0 &&
      field(
        t("choose"),
        select(options, () => visit().participant, chooseParticipant),
      ),
    form(input(t("newParticipant"), "name", code), t("add"), add),
  ];
}
