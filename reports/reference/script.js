// @ts-check
// Sorting, filtering and tooltips. Every page reads as well without them.

/** @type {(cell: HTMLTableCellElement) => number | string} */
const keyOf = (cell) => {
  const text = (cell.title || (cell.firstChild?.textContent ?? "")).trim();
  const number = Number(text.replace("−", "-").replace("inf", "Infinity"));
  return text === "" || Number.isNaN(number) ? text : number;
};

/** @type {(body: HTMLTableSectionElement, column: number, sign: number) => void} */
const sortBy = (body, column, sign) => {
  const keyed = [...body.rows].map((row) => ({ row, key: keyOf(row.cells[column]) }));
  keyed.sort(({ key: a }, { key: b }) => {
    // Text, such as a timeout, follows the numbers in either direction.
    if (typeof a !== typeof b) return typeof a === "number" ? -1 : 1;
    if (typeof a === "string") return sign * a.localeCompare(String(b), "en", { numeric: true });
    return a === b ? 0 : a < Number(b) ? -sign : sign;
  });
  body.append(...keyed.map(({ row }) => row));
};

/** @type {(table: HTMLTableElement) => void} */
const enliven = (table) => {
  const body = table.tBodies[0];
  const headings = [...table.querySelectorAll("thead tr:last-child th")];
  headings.forEach((heading, column) => {
    const button = document.createElement("button");
    button.append(...heading.childNodes);
    heading.append(button);
    heading.addEventListener("click", () => {
      const ascending = heading.getAttribute("aria-sort") !== "ascending";
      headings.forEach((other) => other.removeAttribute("aria-sort"));
      heading.setAttribute("aria-sort", ascending ? "ascending" : "descending");
      sortBy(body, column, ascending ? 1 : -1);
    });
  });
  if (body.rows.length <= 12 && !table.classList.contains("runs")) return;
  const filter = Object.assign(document.createElement("input"), { type: "search", placeholder: "Filter rows" });
  filter.setAttribute("aria-label", "Filter rows");
  const count = document.createElement("output");
  const chosen = table.classList.contains("runs") ? chosenRuns() : null;
  const apply = () => {
    const words = filter.value.toLowerCase().split(/\s+/);
    for (const row of body.rows) {
      const text = [...row.cells].map((cell) => cell.textContent).join(" ").toLowerCase();
      row.hidden = !words.every((word) => text.includes(word)) || chosen?.has(Number(row.id)) === false;
    }
    count.textContent = `${[...body.rows].filter((row) => !row.hidden).length} of ${body.rows.length} rows `;
    if (chosen) count.append(Object.assign(document.createElement("a"), { href: "runs.html", textContent: "Show all" }));
  };
  filter.addEventListener("input", apply);
  apply();
  table.parentElement?.before(filter, count);
};

/**
 * The runs that the address names: `?1-9-2,10` is from 1 to 9 in steps of 2, and 10.
 * @type {() => Set<number> | null}
 */
const chosenRuns = () => {
  const query = location.search.slice(1) || location.hash.slice(1);
  if (!query) return null;
  const runs = new Set();
  for (const part of query.split(",")) {
    const [first, last = first, step = 1] = part.split("-").map(Number);
    for (let run = first; run <= Math.min(last, 1e5); run += Math.max(step, 1)) runs.add(run);
  }
  return runs;
};

/** @type {(tip: HTMLElement, table: HTMLTableElement, row: HTMLTableRowElement) => void} */
const describe = (tip, table, row) => {
  const headings = [...table.querySelectorAll("th")].map((heading) => heading.textContent);
  const [series, ...values] = [...row.cells].slice(0, -1).map((cell) => cell.textContent ?? "");
  const lines = values.flatMap((value, at) => (value ? [`${headings[at + 1]}: ${value}`] : []));
  tip.textContent = [series, ...lines].filter(Boolean).join("\n") + "\n";
  const link = row.querySelector("a");
  if (!link) return;
  const count = link.textContent;
  const text = count === "1" ? "1 run" : `${table.dataset.aggregate ? `${table.dataset.aggregate} of ` : ""}${count} runs`;
  tip.append(Object.assign(document.createElement("a"), { href: link.href, textContent: text }));
};

/**
 * Puts a button on each point of a chart. The arrow keys go from one to the next, and Enter to its runs.
 * @type {(picture: HTMLElement, table: HTMLTableElement) => void}
 */
const addSpots = (picture, table) => {
  const tip = Object.assign(document.createElement("div"), { className: "tip", role: "status", hidden: true });
  const rows = [...table.tBodies[0].rows].filter((row) => row.dataset.at);
  const spots = rows.map((row, at) => {
    const [left, top, width, height] = (row.dataset.at ?? "").split(" ").map(Number);
    const spot = Object.assign(document.createElement("button"), { className: width ? "spot" : "spot point", tabIndex: at ? -1 : 0 });
    spot.ariaLabel = [...row.cells].slice(0, 3).map((cell) => cell.textContent).filter(Boolean).join(", ");
    Object.assign(spot.style, { left: `${left}%`, top: `${top}%` }, width && { width: `${width}%`, height: `${height}%` });
    const show = () => {
      describe(tip, table, row);
      const side = left < 50 ? { left: `${Math.min(left + 3, 40)}%`, right: "" } : { left: "", right: `${Math.min(103 - left, 40)}%` };
      Object.assign(tip.style, side, { top: `${top + 3}%` });
      tip.hidden = false;
    };
    for (const type of ["mouseenter", "focus", "click"]) spot.addEventListener(type, show);
    spot.addEventListener("keydown", (event) => {
      const step = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key];
      if (step) spots[at + step]?.focus();
      else if (event.key === "Enter") row.querySelector("a")?.click();
      else if (event.key === "Escape") tip.hidden = true;
      else return;
      event.preventDefault();
    });
    return spot;
  });
  picture.append(...spots, tip);
  picture.addEventListener("mouseleave", () => (tip.hidden = !picture.contains(document.activeElement)));
  picture.addEventListener("focusout", () => (tip.hidden = !picture.matches(":hover")));
};

for (const table of document.querySelectorAll("table")) {
  const picture = table.closest(".panel")?.querySelector(".picture");
  if (picture instanceof HTMLElement) addSpots(picture, table);
  else if (table.classList.contains("data")) enliven(table);
}
