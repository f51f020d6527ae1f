import { h } from "../../core/dom.js";
import { movementName, t } from "./strings.js";

const SIGNS = { forward: "↑", backward: "↓", left: "←", right: "→" };

/** A movement, large enough to read from across the room. A null `label()` is "Not sure". */
export function movement(label) {
  const sign = () => (Object.hasOwn(SIGNS, label()) ? `${SIGNS[label()]} ` : "");
  return h(
    "p.movement",
    { "aria-live": "assertive" },
    h("span", { "aria-hidden": true }, sign),
    h("b", () => (label() === null ? t("unsure") : movementName(label()))),
  );
}
