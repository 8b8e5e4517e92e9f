// The tabs below the drawing. The study in view runs again when the design changes.

import { byId, errorText, fill, notice, on } from "./dom.js";
import { edit, replaceText } from "./editor.js";
import { run } from "./jobs.js";
import { upload } from "./server.js";
import { remember, state } from "./state.js";

const SETTLE = 400; // ms after an edit
const asked = new Map(); // what each study last ran on
const offered = new Map(); // the designs that its buttons apply
let readings = [];
let timer;

export function optionsOf(study) {
  const form = document.querySelector(`[data-study="${study}"]`);
  return { ...Object.fromEntries(new FormData(form)), files: readings };
}

const subject = () => JSON.stringify([state.name, state.text, state.units]);

async function study(name, again = false) {
  const pane = byId(`study-${name}`);
  if (!pane || (asked.get(name) === subject() && !again)) return;
  const mine = subject();
  asked.set(name, mine);
  pane.classList.add("outdated");
  const outcome = await run(name, optionsOf(name));
  if (!outcome) {
    if (byId(`job-${name}`).hidden) asked.delete(name);
    return;
  }
  if (outcome.error) pane.replaceChildren(errorText(outcome.error));
  else fill(pane, outcome.html);
  offered.set(name, { texts: outcome.texts, from: mine });
  pane.classList.toggle("outdated", mine !== subject());
}

export function showTab(wanted) {
  const name = byId(`tab-${wanted}`) ? wanted : "results";
  state.panel = name;
  remember();
  for (const tab of document.querySelectorAll("[data-tab]")) {
    const chosen = tab.dataset.tab === name;
    tab.setAttribute("aria-selected", chosen);
    tab.tabIndex = chosen ? 0 : -1;
    byId(`panel-${tab.dataset.tab}`).hidden = !chosen;
  }
  study(name);
}

document.addEventListener("shown", () => {
  if (asked.get(state.panel) !== subject()) byId(`study-${state.panel}`)?.classList.add("outdated");
  clearTimeout(timer);
  timer = setTimeout(() => study(state.panel), SETTLE);
});

on("click", "[data-tab]", (tab) => showTab(tab.dataset.tab));
on("keydown", "[data-tab]", (tab, event) => {
  const next = { ArrowRight: tab.nextElementSibling, ArrowLeft: tab.previousElementSibling };
  next[event.key]?.focus();
  next[event.key]?.click();
});
on("submit", "[data-study]", (form, event) => {
  event.preventDefault();
  study(form.dataset.study, true);
});
on("click", "[data-apply]", (button) => {
  const { texts, from } = offered.get(state.panel);
  if (from !== subject()) return notice("The design has changed. Wait for the study to catch up.");
  replaceText(texts[Number(button.dataset.apply)]);
  notice("Applied. Undo takes it back.");
});

/** The names under which the files of an input are now in the folder. */
async function uploaded(input) {
  const names = [];
  for (const file of [...input.files]) {
    const { name, error } = await upload(file);
    if (error) notice(error, { lasting: true });
    else names.push(name);
  }
  input.value = "";
  if (names.length) notice(`Copied to the folder: ${names.join(", ")}.`);
  return names;
}

const setCurve = (key, value) => edit({ action: "set", route: ["curve", key], value });

on("change", "#curve-file", async (input) => {
  const [name] = await uploaded(input);
  if (name) setCurve("file", name);
});
on("change", "#readings-file", async (input) => {
  readings = await uploaded(input);
  study("audit", true);
});
on("click", "#drop-curve", () => setCurve("file", ""));
on("click", "#apply-columns", () => {
  const entries = [];
  for (const row of document.querySelectorAll("#columns [data-place]")) {
    const role = row.querySelector("select").value;
    const unit = row.querySelector("input").value.trim();
    if (unit && !role) return notice(`Say what ${row.dataset.place} is, beside its unit.`);
    if (role) entries.push(`${role}=${row.dataset.place}${unit ? ` [${unit}]` : ""}`);
  }
  setCurve("map", entries.length ? JSON.stringify(entries) : "");
});
