/** Buttons and fields. An action may be async: its control waits for it, and shows its failure. */

import { h } from "../core/dom.js";
import { addressOf } from "../core/route.js";
import { common } from "../words/common.js";
import { attempt } from "./messages.js";

/** @param {{look?: "primary" | "danger" | "quiet"}} options and any further attributes */
export function button(label, action, { look, ...attributes } = {}) {
  const onclick = ({ currentTarget }) => whileBusy(currentTarget, action);
  return h("button.button", { type: "button", "data-look": look, onclick, ...attributes }, label);
}

/** A link to another screen that looks like a button. */
export function linkTo(screen, label, look) {
  return h("a.button", { href: addressOf(screen), "data-look": look }, label);
}

/** A button that is on or off. It never waits, so that a second press is not lost. */
export function toggle(label, isOn, flip, attributes = {}) {
  const onclick = () => attempt(flip);
  return h(
    "button.toggle",
    { type: "button", "aria-pressed": isOn, onclick, ...attributes },
    label,
  );
}

/** One of a few `[value, label]` options, side by side. */
export function choice(label, options, value, choose) {
  const option = ([own, text]) =>
    toggle(
      text,
      () => value() === own,
      () => choose(own),
    );
  return h("div.choice", { role: "group", "aria-label": label }, options.map(option));
}

/** A list of `[value, label]` options. Values may be anything that JSON can hold. */
export function select(options, value, choose, attributes = {}) {
  const key = (own) => JSON.stringify(own ?? null);
  const onchange = ({ target }) => attempt(() => choose(JSON.parse(target.value)));
  return h(
    "select",
    { value: () => key(value()), onchange, ...attributes },
    options.map(([own, text]) => h("option", { value: key(own) }, text)),
  );
}

export function slider(label, { min, max, step, format }, value, choose) {
  const oninput = ({ target }) => attempt(() => choose(target.valueAsNumber));
  return h(
    "label.field",
    h(
      "span.spread",
      label,
      h("b", { "aria-hidden": true }, () => format(value())),
    ),
    h("input", { type: "range", min, max, step, value, oninput }),
  );
}

export function field(label, control) {
  return h("label.field", h("span", label), control);
}

/** A labelled input for a `form`. */
export function input(label, name, attributes = {}) {
  return field(label, h("input", { name, autocomplete: "off", ...attributes }));
}

/** A labelled list of `[text value, label]` options for a `form`. */
export function list(label, name, options, value) {
  const option = ([own, text]) => h("option", { value: own }, text);
  return field(label, h("select", { name, value: value ?? options[0][0] }, options.map(option)));
}

/** Fields with one button. `submit` gets the named fields' text, and the form. */
export function form(fields, label, submit, look) {
  const send = h("button.button", { "data-look": look }, label);
  const onsubmit = (event) => {
    event.preventDefault();
    whileBusy(send, () => submit(Object.fromEntries(new FormData(event.target)), event.target));
  };
  return h("form.fields", { onsubmit }, fields, send);
}

/** Ask before something that cannot be undone. Resolves to whether the user agreed. */
export function confirm({ title, text, action }) {
  const answer = (label, value, attributes) => button(label, () => dialog.close(value), attributes);
  const dialog = h(
    "dialog.card",
    { "aria-label": title },
    h("h2", title),
    h("p", text),
    h(
      "div.actions",
      answer(common("cancel"), "", { autofocus: true }),
      answer(action, "yes", { look: "danger" }),
    ),
  );
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue === "yes");
    });
  });
}

/** Not `disabled`, which would take the keyboard's focus away. */
async function whileBusy(control, action) {
  if (control.hasAttribute("aria-busy")) return;
  control.setAttribute("aria-busy", "true");
  await attempt(action);
  control.removeAttribute("aria-busy");
}
