// Carry on with this tab's design, or open the one that the command named, or offer a start.

import "./charts.js";
import "./controls.js";
import "./navigation.js";
import "./tables.js";
import { open, resume, showPage } from "./files.js";
import { listFiles } from "./start.js";
import { state } from "./state.js";

if (state.name) {
  await resume();
} else {
  const first = await listFiles();
  if (first) await open(first);
  if (!state.name) showPage(false);
}
