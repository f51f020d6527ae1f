/**
 * The screens, in the order of the navigation. Each is a folder under screens/ with a style.css
 * and a screen.js that exports `title()` and `render()`. README.md has an example.
 */
export const SCREENS = [
  "setup",
  "calibrate",
  "live",
  "review",
  "studies",
  "motion",
  "intent",
];
