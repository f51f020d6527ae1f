/** Building elements. Strings only ever become text, never markup. */

import { onCleanup, watch } from "./reactive.js";

const PROPERTIES = new Set(["value", "checked"]);

/**
 * An element: `h("p.hint", { title: "…" }, "text", child)`. The attributes may be left out.
 * `onclick` and the like add listeners. Any other function, as an attribute or as a text child,
 * is followed as the signals in it change.
 */
export function h(selector, ...rest) {
  return build((tag) => document.createElement(tag), selector, rest);
}

/** As `h`, for SVG. */
export function svg(selector, ...rest) {
  const create = (tag) => document.createElementNS("http://www.w3.org/2000/svg", tag);
  return build(create, selector, rest);
}

/** A part of the page that is built anew whenever the value of `select` changes. */
export function when(select, render) {
  const slot = h("div.slot");
  watch(select, (value) => slot.replaceChildren(...nodes([render(value)])));
  return slot;
}

/** Listen to something that outlives the part of the page that is being built. */
export function listenTo(target, type, listener) {
  target.addEventListener(type, listener);
  onCleanup(() => target.removeEventListener(type, listener));
}

function build(create, selector, rest) {
  const [tag, ...classes] = selector.split(".");
  const element = create(tag);
  const attributes = rest[0]?.constructor === Object ? rest.shift() : {};
  element.append(...nodes(rest)); // first, as a select takes its value from among its options
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (typeof value === "function") watch(value, (now) => assign(element, name, now));
    else assign(element, name, value);
  }
  if (classes.length) element.classList.add(...classes);
  return element;
}

function assign(element, name, value) {
  if (PROPERTIES.has(name)) element[name] = value ?? "";
  else if (value == null) element.removeAttribute(name);
  else if (typeof value !== "boolean" || name.startsWith("aria-"))
    element.setAttribute(name, value);
  else element.toggleAttribute(name, value);
}

function nodes(children) {
  return children
    .flat(Infinity)
    .filter((child) => child != null && child !== false)
    .map((child) => (typeof child === "function" ? followedText(child) : child));
}

function followedText(select) {
  const text = document.createTextNode("");
  watch(select, (value) => (text.data = value ?? ""));
  return text;
}
