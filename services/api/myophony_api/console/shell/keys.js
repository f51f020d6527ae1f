import { attempt } from "../components/messages.js";
import { isAudible, toggleMute } from "../core/session.js";

const NEEDS_SPACE = "textarea, input:not([type=range], [type=number]), dialog *";

/**
 * While there is sound, the space bar mutes even with a button in focus, so that it never
 * repeats whatever was clicked last. Enter still presses buttons.
 */
export function muteOnSpaceBar() {
  const onKey = (event) => {
    if (event.key !== " " || !isAudible() || event.target.matches(NEEDS_SPACE)) return;
    event.preventDefault();
    if (event.type === "keydown" && !event.repeat) attempt(toggleMute);
  };
  addEventListener("keydown", onKey);
  addEventListener("keyup", onKey); // which is where Firefox presses a button
}
