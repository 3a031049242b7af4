"use strict";
// Opens the panels of a cell, and moves through tables by keyboard. It computes nothing: see panels.py.

const dialog = document.querySelector("dialog");
const panel = dialog.querySelector("div");
const hasRoomBeside = matchMedia("(min-width: 64rem)");
const CELL = "[data-panels]";
const ROWS_TO_A_PAGE = 10;
const MOST_KEPT = 0.5; // of a table's visible width, for the columns that stay while the others scroll
let pieces;
let opened;

function filled(number, index) {
  pieces ??= JSON.parse(document.getElementById("pieces").textContent);
  const piece = pieces[number];
  const html = Array.isArray(piece) ? piece[index] : piece;
  return html.replace(/<#(\d+)>/g, (_, inner) => filled(inner, index));
}

function show(cell) {
  opened?.removeAttribute("aria-selected");
  opened = cell;
  cell.setAttribute("aria-selected", "true");
  const references = cell.dataset.panels.split(" ").map((reference) => reference.split(":"));
  panel.innerHTML = references.map(([number, index]) => `<section>${filled(number, index)}</section>`).join("");
  panel.querySelector("h2").id = "panel-title";
  if (dialog.open) dialog.querySelector("button").focus();
  else if (hasRoomBeside.matches) dialog.show();
  else dialog.showModal();
  dialog.scrollTop = 0;
  reveal(cell);
}

function close() {
  const cell = opened;
  opened = undefined;
  dialog.close();
  cell.removeAttribute("aria-selected");
  cell.focus();
  reveal(cell);
}

function reveal(cell) {
  cell.scrollIntoView({ block: "nearest", inline: "nearest" });
}

const isShown = (element) => element.getClientRects().length > 0;

// The visible rows of a table. A merged cell stands in each place that it covers.
function gridOf(table) {
  const rows = [...table.rows].filter(isShown);
  const grid = rows.map(() => []);
  rows.forEach((row, down) => {
    let across = 0;
    for (const cell of row.cells) {
      while (grid[down][across]) across++;
      for (const line of grid.slice(down, down + cell.rowSpan)) {
        for (let step = 0; step < cell.colSpan; step++) line[across + step] = cell;
      }
    }
  });
  return grid;
}

function neighbour(cell, event) {
  const grid = gridOf(cell.closest("table"));
  const down = grid.findIndex((line) => line.includes(cell));
  const across = grid[down].indexOf(cell);
  const opening = (cells) => [...new Set(cells)].filter((other) => other?.matches(CELL));
  const row = opening(grid[down]);
  const column = opening(grid.map((line) => line[across]));
  const ends = event.ctrlKey ? opening(grid.flat()) : row;
  const along = (line, steps) => line[Math.max(0, Math.min(line.length - 1, line.indexOf(cell) + steps))];
  return {
    ArrowLeft: along(row, -1),
    ArrowRight: along(row, 1),
    ArrowUp: along(column, -1),
    ArrowDown: along(column, 1),
    PageUp: along(column, -ROWS_TO_A_PAGE),
    PageDown: along(column, ROWS_TO_A_PAGE),
    Home: ends[0],
    End: ends.at(-1),
  }[event.key];
}

function makeTabStop(cell) {
  cell.closest("table").querySelector("[tabindex]")?.removeAttribute("tabindex");
  cell.tabIndex = 0;
}

function focusCell(cell) {
  makeTabStop(cell);
  cell.focus({ preventScroll: true });
  reveal(cell);
}

function placeTabStops() {
  for (const table of tables) {
    const first = [...table.querySelectorAll(CELL)].find(isShown);
    if (first) makeTabStop(first);
  }
}

// Keeps as many of the columns that name the rows as leave room for the others.
function keepColumns(table) {
  const frame = table.parentElement;
  const grid = gridOf(table);
  const scrolls = frame.scrollWidth > frame.clientWidth;
  const lefts = [0];
  for (let across = 0; across < Number(table.dataset.leading); across++) {
    const single = grid.map((line) => line[across]).find((cell) => cell?.colSpan === 1);
    const right = lefts.at(-1) + (single?.getBoundingClientRect().width ?? 0);
    if (across && right > MOST_KEPT * frame.clientWidth) break;
    lefts.push(right);
  }
  frame.style.scrollPadding = `${table.tHead.offsetHeight}px 0 0 ${lefts.at(-1)}px`;
  for (const line of grid) {
    for (const cell of new Set(line.slice(0, table.dataset.leading))) {
      const across = line.indexOf(cell);
      const isKept = across + cell.colSpan < lefts.length;
      cell.classList.toggle("kept", isKept);
      cell.classList.toggle("last-kept", scrolls && across + cell.colSpan === lefts.length - 1);
      cell.style.left = isKept ? `${lefts[across]}px` : "auto";
    }
  }
}

function followLink(anchor) {
  const target = document.getElementById(anchor);
  if (target && !isShown(target)) document.getElementById("all").click();
  if (!target?.matches(CELL)) return;
  target.scrollIntoView({ block: "center" });
  target.closest(".scroll").scrollIntoView({ block: "nearest" });
  focusCell(target);
  show(target);
}

const tables = [...document.querySelectorAll("main table")].filter((table) => table.querySelector(CELL));
const resizing = new ResizeObserver((changes) => {
  for (const { target: frame } of changes) if (isShown(frame)) keepColumns(frame.firstElementChild);
});
for (const table of tables) {
  table.setAttribute("role", "grid");
  table.setAttribute("aria-readonly", "true");
  resizing.observe(table.parentElement);
}
document.documentElement.classList.add("has-script");
placeTabStops();

document.addEventListener("change", () => {
  if (opened && !isShown(opened)) close();
  placeTabStops();
  // Other rows give other widths, even where the frame keeps its size.
  tables.filter(isShown).forEach(keepColumns);
  // What was in view may be gone, so a reader who is past the beginning starts again.
  const filtered = document.getElementById("filtered");
  if (filtered.getBoundingClientRect().top < 0) scrollTo(0, filtered.offsetTop);
});

document.addEventListener("click", (event) => {
  const cell = event.target.closest(CELL);
  const link = event.target.closest("a[href^='#']");
  if (cell) {
    focusCell(cell);
    show(cell);
  } else if (link) {
    // The browser's own jump would take the focus out of the panel again.
    if (document.getElementById(link.hash.slice(1)).matches(CELL)) event.preventDefault();
    followLink(link.hash.slice(1));
  } else if (event.target.closest("dialog button")) close();
});

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape" && opened) close();
  else if (event.altKey || event.metaKey || !event.target.matches(CELL)) return;
  else if (event.key === "Enter" || event.key === " ") show(event.target);
  else {
    const next = neighbour(event.target, event);
    if (!next) return;
    focusCell(next);
  }
  event.preventDefault();
});

// A phone's back gesture closes the dialog without a key or a click.
dialog.addEventListener("close", () => opened && !dialog.open && close());

addEventListener("beforeprint", () => {
  const folded = document.querySelectorAll(".card details:not([open])");
  const unfold = (isOpen) => folded.forEach((details) => (details.open = isOpen));
  unfold(true);
  addEventListener("afterprint", () => unfold(false), { once: true });
});

addEventListener("hashchange", () => followLink(location.hash.slice(1)));
followLink(location.hash.slice(1));
