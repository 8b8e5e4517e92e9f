// The tables that a step is given: dropped as files, or typed and pasted into a grid.

import { byId, complain, notice, on } from "./dom.js";
import { catchUp, change, inTurn } from "./editor.js";
import { flush } from "./forms.js";
import { cellsOf, hasANumber } from "./pasting.js";
import { ask, upload } from "./server.js";
import { state, work } from "./state.js";

const OWN_CURVE = "curve"; // the one table that the design itself names
const MOST = { rows: 200, columns: 40 };
const NAMES = { bids: "bid", curve: "our-fan" };
const tableOf = (element) => element.closest("[data-table]").dataset.table;

/** The change that gives a table, in place of any that it `replaces`. */
function giving(table, file, replaces) {
  if (table === OWN_CURVE) {
    const route = ["curve", "file"];
    return { edit: { action: replaces ? "refile" : "set", route, value: file }, inputs: [] };
  }
  const given = state.inputs.tables?.[table] ?? {};
  const { sheet, encoding, ...stillTrue } = given[replaces] ?? {};
  const facts = { ...given[file], ...stillTrue, file };
  const gone = replaces ? [[["tables", table, replaces], null]] : [];
  return { inputs: [...gone, [["tables", table, file], facts]] };
}

/** Ask the server in turn, so that the answer goes to the design that the question was about. */
function changeAfter(find) {
  flush();
  return inTurn(async () => {
    const wanted = await find();
    if (!wanted) return;
    state.pending.push(wanted);
    await catchUp();
  });
}

on("change", "#table-file", (input) => {
  const [table, files] = [tableOf(input), [...input.files]];
  input.value = "";
  for (const file of files) {
    changeAfter(async () => {
      const { name, error } = await upload(file);
      if (error) return complain(error);
      if (/\.toml$/i.test(name)) return complain(`${name} is a design. Use Open for it.`);
      if (name !== file.name) notice(`The folder has another ${file.name}, so this is ${name}.`);
      return giving(table, name);
    });
  }
});
on("click", "[data-take-out]", (button) => {
  const [table, { name }] = [tableOf(button), button.closest("[data-name]").dataset];
  if (table === OWN_CURVE) change({ edit: { action: "set", route: ["curve", "file"] } });
  else change({ inputs: [[["tables", table, name], null]] });
});

async function openGrid(table, file) {
  await changeAfter(async () => {
    const { rows, error } = await ask("grid", { ...work(), table, file });
    if (error) return complain(error);
    const name = file?.replace(/\.\w+$/, "") ?? NAMES[table] ?? table;
    return { inputs: [[["grids", table], { name, rows, replaces: file }]] };
  });
  byId("cell-1-0")?.focus();
}

on("click", "#open-grid", (button) => openGrid(tableOf(button)));
on("click", "[data-edit-table]", (button) =>
  openGrid(tableOf(button), button.closest("[data-name]").dataset.name),
);
on("click", "#close-grid", (button) => {
  change({ inputs: [[["grids", tableOf(button)], null]] });
  notice("The grid is closed. Undo brings it back.");
});
on("click", "#use-grid", (button) => {
  const table = tableOf(button);
  changeAfter(async () => {
    const grid = state.inputs.grids?.[table];
    if (!grid) return;
    const { name, error } = await ask("table", { ...work(), table });
    if (error) return complain(error);
    notice(`It is in the folder, as ${name}.`);
    const wanted = giving(table, name, grid.replaces);
    return { ...wanted, inputs: [...wanted.inputs, [["grids", table], null]] };
  });
});

const placeOf = (cell) => JSON.parse(cell.dataset.input).slice(-2);

on("keydown", "#grid td > *", (cell, event) => {
  const down = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
  const [row, column] = placeOf(cell);
  if (!down) return;
  event.preventDefault();
  const move = () => byId(`cell-${row + down}-${column}`)?.focus();
  if (byId(`cell-${row + down}-${column}`)) move();
  else changeAfter(() => null).then(move); // the next row appears once this one is filled
});

on("paste", "#grid td > *", (cell, event) => {
  const cells = cellsOf(event.clipboardData.getData("text/plain"));
  if (cells.flat().length < 2) return;
  event.preventDefault();
  const [table, [row, column]] = [tableOf(cell), placeOf(cell)];
  const width = Math.max(...cells.map((one) => one.length));
  if (row + cells.length > MOST.rows || column + width > MOST.columns) {
    return complain(
      `A grid holds ${MOST.rows} rows of ${MOST.columns} cells. Drop a larger table as a file.`,
    );
  }
  delete cell.dataset.typing;
  const route = ["grids", table, "rows"];
  // A table that comes with its own headers replaces ours, while nothing is typed below them.
  const isEmpty = !state.inputs.grids[table].rows?.slice(1).flat().some(Boolean);
  const hasHeaders = !hasANumber(cells[0]) && (table !== "parts" || /kind/i.test(cells[0].join()));
  if (isEmpty && column === 0 && row <= 1 && hasHeaders)
    return change({ inputs: [[route, cells]] });
  const inputs = cells.flatMap((line, down) =>
    line.map((value, across) => [[...route, row + down, column + across], value]),
  );
  change({ inputs });
});

on("input", ".columns :is(input, select)", (field) => {
  field.dataset.typing = "yes";
});
on("click", "[data-columns]", (button) => {
  const form = button.closest(".columns");
  const value = [];
  for (const row of form.querySelectorAll("[data-place]")) {
    const role = row.querySelector("select").value;
    const unit = row.querySelector("input").value.trim();
    if (unit && !role) return complain(`Say what ${row.dataset.place} is, beside its unit.`);
    if (role) value.push(`${role}=${row.dataset.place}${unit ? ` [${unit}]` : ""}`);
  }
  for (const field of form.querySelectorAll("[data-typing]")) delete field.dataset.typing;
  const { route, input } = JSON.parse(button.dataset.columns);
  change(route ? { edit: { action: "set", route, value } } : { inputs: [[input, value]] });
});
