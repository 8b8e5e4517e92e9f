// Every field edits either the design, by its route, or what a study is given.

import { byId, on } from "./dom.js";
import { change } from "./editor.js";

const BOUND = ":is([data-route], [data-input])";
const TYPED = `:is(input:not([type=checkbox]), textarea)${BOUND}`;
const BARE_NUMBER = /^-?\d*[.,]?\d+$/;
const PAUSE = 350; // ms without typing, after which the Text tab counts
const source = byId("source");

function held(field) {
  if (field.type === "checkbox") return field.checked;
  if (field.matches("fieldset")) {
    return [...field.querySelectorAll(":checked")].map((one) => one.value);
  }
  const value = field.value.trim();
  return field.dataset.unit && BARE_NUMBER.test(value) ? `${value} ${field.dataset.unit}` : value;
}

function commit(field) {
  const { route, input, action } = field.dataset;
  const value = held(field);
  delete field.dataset.typing;
  if (input) change({ inputs: [[JSON.parse(input), value]] });
  else change({ edit: { action, route: JSON.parse(route), value }, field: field.id });
}

function commitText() {
  if (!source.dataset.typing) return;
  delete source.dataset.typing;
  change({ edit: { action: "text", value: source.value } });
}

/** Whatever is being typed counts, before a save, an export or a reload. */
export function flush() {
  for (const field of document.querySelectorAll(`${TYPED}[data-typing]`)) commit(field);
  commitText();
}

on("input", `${TYPED}, #source`, (field) => {
  field.dataset.typing = "yes";
});
on("focusout", `${TYPED}[data-typing]`, commit);
on("keydown", TYPED, (field, event) => {
  if (event.key !== "Enter") return;
  event.preventDefault();
  if (field.dataset.typing) commit(field);
});
on("change", `:is(select, fieldset, [type=checkbox])${BOUND}`, commit);
on("click", "button[data-route]", ({ id, dataset }) => {
  const edit = { action: dataset.action, route: JSON.parse(dataset.route) };
  const addsAPart = id === "add" || id === "add-before";
  change({ edit: { ...edit, value: addsAPart ? byId("kind").value : "" }, focuses: addsAPart });
});

let pause;
source.addEventListener("input", () => {
  clearTimeout(pause);
  pause = setTimeout(commitText, PAUSE);
});
source.addEventListener("blur", commitText);
document.addEventListener("shown", ({ detail }) => {
  if (!source.dataset.typing && source.value !== detail.text) source.value = detail.text;
});
window.addEventListener("pagehide", flush);
document.addEventListener("visibilitychange", () => document.hidden && flush());
