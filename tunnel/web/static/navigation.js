// The three jobs, their steps, and the list of parts and settings.

import { byId, on } from "./dom.js";
import { change, focusForm } from "./editor.js";
import { state } from "./state.js";

const isIn = (job, step) => Boolean(byId(`steps-${job}`).querySelector(`[data-step="${step}"]`));

document.addEventListener("shown", ({ detail }) => {
  const { job, step } = state;
  byId("columns").dataset.shows = ["circuit", "text"].includes(step) ? step : "study";
  for (const button of document.querySelectorAll("[data-job]")) {
    button.setAttribute("aria-pressed", button.dataset.job === job);
    byId(`steps-${button.dataset.job}`).hidden = button.dataset.job !== job;
  }
  for (const button of document.querySelectorAll("[data-step]")) {
    button.setAttribute("aria-current", button.dataset.step === step);
    byId(`panel-${button.dataset.step}`).hidden = button.dataset.step !== step;
  }
  const more = byId(`steps-${job}`).querySelector(".more");
  const chosen = byId(`more-of-${job}`).querySelector("[aria-current=true]");
  more.textContent = `${chosen?.textContent ?? "More"} ▾`;
  more.setAttribute("aria-current", Boolean(chosen));
  if (detail.description) byId("description").textContent = detail.description;
  const [table, index] = state.selected;
  for (const part of byId("drawing").querySelectorAll("[data-part]")) {
    part.classList.toggle("selected", table === "component" && part.dataset.part === `${index}`);
  }
});

async function goTo(look) {
  await change({ look });
  byId("centre").scrollTop = 0;
}

on("click", "[data-job]", ({ dataset: { job } }) => {
  const staysAsItIs = state.step === "circuit" || isIn(job, state.step);
  const first = byId(`steps-${job}`).querySelectorAll("[data-step]")[1].dataset.step;
  goTo({ job, step: staysAsItIs ? state.step : first });
});
on("click", "[data-step]", (button) => {
  button.closest("[popover]")?.hidePopover();
  goTo({ step: button.dataset.step });
});
on("click", ".more", (button) => {
  const menu = button.nextElementSibling;
  const { left, bottom } = button.getBoundingClientRect();
  Object.assign(menu.style, { left: `${left}px`, top: `${bottom}px` });
});

function select({ dataset: { part, settings } }, focuses) {
  const selected = settings ? [settings] : ["component", Number(part)];
  change({ look: { selected, step: "circuit" }, focuses });
}

// Enter goes on to the form. A click, or an arrow key, leaves the focus where it is.
on("click", "[data-part], [data-settings]", (one, event) => {
  select(one, event.detail === 0 && !one.closest(".switch"));
});
on("keydown", ".roving button", (button, event) => {
  const all = [...button.parentElement.querySelectorAll("button:enabled")];
  const at = all.indexOf(button);
  const moves = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: all.length - 1 };
  const next = all[moves[event.key]];
  if (!next) return;
  event.preventDefault();
  next.focus();
  select(next, false);
});
on("click", "#skip", focusForm);
