// @ts-check
// Sorting, filtering and downloading. They work on all lines of a table, of which the page shows some.

/**
 * Its text, interval, class, exact value and address. Most have only a text, and the class of their column.
 * @typedef {string | [string, string, string, string, string]} Cell
 */

/** @type {(cell: Cell) => string} */
const textOf = (cell) => (typeof cell === "string" ? cell : cell[0]);
/** @type {(cell: Cell) => string} */
const exactOf = (cell) => (typeof cell === "string" ? cell : cell[3] || cell[0]);
/** @type {(cell: Cell) => string} */
const intervalOf = (cell) => (typeof cell === "string" ? "" : cell[1].trim());

/** @type {(cell: HTMLTableCellElement) => Cell} */
const readCell = (cell) => {
  const [small, link] = [cell.querySelector("small"), cell.querySelector("a")];
  const text = (cell.firstChild?.textContent ?? "").replace(/\n$/, "");
  return [text, small?.textContent ?? "", cell.className, cell.title, link?.getAttribute("href") ?? ""];
};

/** @type {(line: Cell[], headings: HTMLElement[]) => HTMLTableRowElement} */
const rowOf = (line, headings) => {
  const row = make("tr");
  line.forEach((cell, column) => {
    const [text, interval, className, title, href] = typeof cell === "string" ? [cell, "", headings[column].className] : cell;
    const shown = row.appendChild(make("td", title ? { className, title } : { className }));
    shown.append(href ? make("a", { href, textContent: text }) : text);
    if (interval) shown.append(make("small", { textContent: interval }));
  });
  return row;
};

/** @type {(lines: Cell[][], column: number, sign: number) => Cell[][]} */
const sorted = (lines, column, sign) => {
  const { compare } = new Intl.Collator("en", { numeric: true });
  const keyed = lines.map((line) => ({ line, key: numberOrText(exactOf(line[column])) }));
  keyed.sort(({ key: a }, { key: b }) => {
    if (typeof a === "string" && typeof b === "string") return sign * compare(a, b);
    // Text, such as a timeout, follows the numbers in either direction.
    if (typeof a === "string" || typeof b === "string") return typeof a === "string" ? 1 : -1;
    return sign * (Number(a > b) - Number(a < b));
  });
  return keyed.map(({ line }) => line);
};

/**
 * The columns that a key names. It may leave out a heading's unit.
 * @type {(key: string, names: string[]) => number[]}
 */
const columnsNamed = (key, names) =>
  names.flatMap((name, column) => ([name, name.replace(/ \(.*\)$/, "")].map(normal).includes(key) ? [column] : []));

/**
 * A term whose key names no column is looked for as a word.
 * @type {(term: Term, names: string[]) => (line: Cell[]) => boolean}
 */
const testOf = (term, names) => {
  const columns = term.key ? columnsNamed(term.key, names) : [];
  if (!columns.length) return (line) => normal(line.map(textOf).join(" ")).includes(term.text);
  const holds = conditionOf(term);
  // A value is equal to what is seen of it, too.
  const readings = term.sign === "=" ? [exactOf, textOf] : [exactOf];
  return (line) => columns.some((column) => readings.some((read) => holds(read(line[column]))));
};

/**
 * Each heading with that of the pivot above it.
 * @type {(table: HTMLTableElement, names: string[]) => string[]}
 */
const fullNames = (table, names) => {
  const above = [...table.querySelectorAll("thead tr:not(:last-child) > *")];
  const spans = above.flatMap((span) => Array(Number(span.getAttribute("colspan") ?? 1)).fill(span.textContent));
  return names.map((name, column) => (spans[column] ? `${spans[column]}: ${name}` : name));
};

/**
 * As in the exported files, text that a spreadsheet would take for a formula gets an apostrophe.
 * @type {(text: string) => string}
 */
const csvField = (text) => {
  const isNumber = typeof numberOrText(text) !== "string";
  const inert = isNumber ? text.trim().replaceAll("−", "-") : text.replace(/^(?=[\t\r]|\s*[-+=@])/, "'");
  return /[",\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
};

/** @type {(lines: Cell[][], names: string[]) => string} */
const csvOf = (lines, names) => {
  const hasIntervals = names.map((_, column) => lines.some((line) => intervalOf(line[column])));
  const header = names.flatMap((name, column) => (hasIntervals[column] ? [name, `${name} interval`] : [name]));
  const records = lines.map((line) => line.flatMap((cell, column) => (hasIntervals[column] ? [exactOf(cell), intervalOf(cell)] : [exactOf(cell)])));
  return [header].concat(records).map((record) => record.map(csvField).join(",") + "\n").join("");
};

/** @type {(text: string, name: string) => void} */
const download = (text, name) => make("a", { href: URL.createObjectURL(new Blob([text], { type: "text/csv" })), download: name }).click();

/**
 * The runs that the address names: `?1-9-2,10` is from 1 to 9 in steps of 2, and 10.
 * @type {(count: number) => Set<number> | null}
 */
const chosenRuns = (count) => {
  const query = location.search.slice(1) || location.hash.slice(1);
  if (!query) return null;
  const runs = new Set();
  for (const part of query.split(",")) {
    const [first, last = first, step = 1] = part.split("-").map(Number);
    for (let run = first; run <= Math.min(last, count); run += Math.max(step, 1)) runs.add(run);
  }
  return runs;
};

/** @type {(word: string) => string} */
const shellWord = (word) => (/^[\w./=:+@,-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

/**
 * Gives a run a button that shows the command which replays it, and copies that.
 * @type {(row: HTMLTableRowElement, command: string) => void}
 */
const offerReplay = (row, command) => {
  const button = make("button", { className: "replay", textContent: "replay", title: "Copy the command that replays this run" });
  button.addEventListener("click", async () => {
    const [box, code] = [document.getElementById("replay"), make("pre", { textContent: command })];
    const said = make("p", { className: "aside", textContent: `To replay run ${row.id}:` });
    box?.replaceChildren(said, code);
    getSelection()?.selectAllChildren(code);
    // Where the browser refuses, the command is still there to be copied by hand.
    await navigator.clipboard?.writeText(command).then(() => (said.textContent = `Copied. It replays run ${row.id}:`), () => {});
  });
  row.cells[0].prepend(button);
};

/** @type {(table: HTMLTableElement, all: Cell[][]) => void} */
const enliven = (table, all) => {
  const [PAGE, FEW] = [400, 12];
  const headings = [...table.querySelectorAll("th")].filter((heading) => heading.matches("thead tr:last-child th"));
  const names = headings.map((heading) => heading.textContent ?? "");
  const { replay, keys } = table.dataset;
  const chosen = replay ? chosenRuns(all.length) : null;
  let lines = chosen ? all.filter((line) => chosen.has(Number(textOf(line[0])))) : all;
  let matching = lines;

  const filter = make("input", { type: "search", placeholder: "Filter: words, key=value", ariaLabel: "Filter rows" });
  const count = make("output");
  const save = make("button", { className: "download", textContent: "Download these rows" });
  const more = make("button", { className: "more" });
  const body = table.tBodies[0];

  const showMore = () => {
    for (const line of matching.slice(body.rows.length, body.rows.length + PAGE)) {
      const row = body.appendChild(rowOf(line, headings));
      if (!replay) continue;
      row.id = textOf(line[0]);
      const pairs = names.map((name, column) => `${name}=${textOf(line[column])}`).slice(1, Number(keys));
      offerReplay(row, [replay, ...pairs.map(shellWord)].join(" "));
    }
    more.textContent = `Show more of the ${matching.length - body.rows.length} further rows`;
    more.hidden = body.rows.length === matching.length;
  };
  const show = () => {
    const terms = termsOf(filter.value);
    const tests = terms.map((term) => testOf(term, names));
    matching = lines.filter((line) => tests.every((test) => test(line)));
    const stray = terms.find(({ key }) => key && !columnsNamed(key, names).length);
    count.textContent = `${matching.length} of ${all.length} rows ${stray && !matching.length ? `(no column is named “${stray.key}”) ` : ""}`;
    if (chosen) count.append(make("a", { href: "runs.html", textContent: "Show all" }));
    body.replaceChildren();
    showMore();
  };

  headings.forEach((heading, column) => {
    const button = make("button");
    button.append(...heading.childNodes);
    heading.append(button);
    heading.addEventListener("click", () => {
      const ascending = heading.getAttribute("aria-sort") !== "ascending";
      headings.forEach((other) => other.removeAttribute("aria-sort"));
      heading.setAttribute("aria-sort", ascending ? "ascending" : "descending");
      lines = sorted(lines, column, ascending ? 1 : -1);
      show();
    });
  });
  filter.addEventListener("input", show);
  more.addEventListener("click", showMore);
  save.addEventListener("click", () => download(csvOf(matching, fullNames(table, names)), `${table.closest("figure")?.id || "runs"}-rows.csv`));
  table.parentElement?.querySelector(".unshown")?.remove();
  table.after(more);
  if (all.length > FEW || replay) {
    const controls = make("p", { className: "controls" });
    controls.append(filter, count, save);
    table.parentElement?.before(controls);
  }
  show();
};

for (const table of document.querySelectorAll("table")) {
  if (!table.classList.contains("data")) continue;
  // All lines of a long table follow it as JSON.
  const packed = table.parentElement?.querySelector("script");
  if (packed) unpack(packed).then((json) => enliven(table, JSON.parse(json)));
  else enliven(table, [...table.tBodies[0].rows].map((row) => [...row.cells].map(readCell)));
}
