// The slider, and the keys that work anywhere.

import { byId, on } from "./dom.js";
import { change } from "./editor.js";
import { save } from "./files.js";
import { flush } from "./forms.js";

const slider = byId("speed");
let drag = null; // the group of the changes of one drag

document.addEventListener("shown", ({ detail: { slider: speed } }) => {
  if (speed === undefined) return;
  byId("speed-row").hidden = !speed;
  if (!speed) return;
  byId("speed-text").textContent = speed.text;
  slider.setAttribute("aria-valuetext", speed.text);
  if (drag) return;
  const most = Number(slider.max);
  if (slider.dataset.unit !== speed.unit || speed.value >= most || speed.value < most / 10) {
    Object.assign(slider, { min: speed.step, step: speed.step, max: speed.max });
  }
  slider.dataset.unit = speed.unit;
  slider.value = speed.value;
});

slider.addEventListener("input", () => {
  drag ??= crypto.randomUUID();
  const value = `${slider.value} ${slider.dataset.unit}`;
  change({ edit: { action: "set", route: ["speed"], value }, group: drag });
});
slider.addEventListener("change", () => {
  drag = null;
});

on("keydown", "body.editing", (_, event) => {
  if (!(event.ctrlKey || event.metaKey) || byId("ask").open) return;
  const key = event.key.toLowerCase();
  if (key === "s") {
    event.preventDefault();
    save();
  } else if ((key === "z" || key === "y") && !event.target.dataset.typing) {
    event.preventDefault();
    flush();
    change({ travel: key === "y" || event.shiftKey ? ["future", "past"] : ["past", "future"] });
  }
});
