// @ts-check
// What the filter of a table and the search of the index share. Every page reads well without scripts.

/**
 * A word to look for, or a condition such as `n=3` or `gap>100`.
 * @typedef {object} Term
 * @property {string} text All of it, without quotes.
 * @property {string} key Empty for a word.
 * @property {string} sign
 * @property {string} value
 */

/** @type {(text: string) => string} */
const normal = (text) => text.toLowerCase().replace(/[_\s]+/g, " ").replaceAll("−", "-").trim();

/**
 * Spaces and commas part the terms, unless they stand in double quotes.
 * @type {(query: string) => Term[]}
 */
const termsOf = (query) =>
  (query.replace(/\s*([!<>=]?=|[<>])\s*/g, "$1").match(/(?:"[^"]*"?|[^\s,"])+/g) ?? []).map((word) => {
    const text = normal(word.replaceAll('"', ""));
    const [, key = "", sign = "", value = ""] = text.match(/^([^!<>=]+)([!<>=]?=|[<>])(.*)$/) ?? [];
    return { text, key, sign, value };
  });

/**
 * Whole numbers stay exact.
 * @type {(text: string) => bigint | number | string}
 */
const numberOrText = (text) => {
  const plain = text.trim().replaceAll("−", "-");
  if (/^-?\d+$/.test(plain)) return BigInt(plain);
  const number = Number(plain.replace(/^(-?)(inf|∞)$/, "$1Infinity"));
  return text.trim() === "" || Number.isNaN(number) ? text.trim() : number;
};

/** @type {(term: Term) => (text: string) => boolean} */
const conditionOf = ({ sign, value }) => {
  const wanted = numberOrText(value);
  return (text) => {
    const own = numberOrText(normal(text));
    const isText = typeof own === "string" || typeof wanted === "string";
    const isEqual = isText ? own === wanted : own == wanted;
    if (sign === "=" || sign === "==") return isEqual;
    if (sign === "!=") return !isEqual;
    return !isText && ((sign.endsWith("=") && isEqual) || (sign.startsWith("<") ? own < wanted : own > wanted));
  };
};

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @returns {HTMLElementTagNameMap[Tag]}
 */
const make = (tag, properties = {}) => Object.assign(document.createElement(tag), properties);
// @ts-check
// What a page holds deflated, in Base64.

/** @type {(script: Element) => Promise<string>} */
const unpack = (script) => {
  const bytes = Uint8Array.from(atob(script.textContent ?? ""), (byte) => byte.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).text();
};

/** It is fulfilled once the page has all of its HTML. */
const unpacked = Promise.all(
  [...document.querySelectorAll(".packed > script")].map(async (script) => {
    const html = await unpack(script);
    if (script.parentElement) script.parentElement.outerHTML = html;
  }),
);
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
// @ts-check
// Tooltips, made of the table of numbers under each chart.

/** @type {(tip: HTMLElement, table: HTMLTableElement, row: HTMLTableRowElement) => void} */
const describe = (tip, table, row) => {
  const headings = [...table.querySelectorAll("th")].map((heading) => heading.textContent);
  const firstLink = headings.lastIndexOf("runs");
  const [series, ...values] = [...row.cells].slice(0, firstLink).map((cell) => cell.textContent ?? "");
  const lines = values.flatMap((value, at) => (value ? [`${headings[at + 1]}: ${value}`] : []));
  tip.textContent = [series, ...lines].filter(Boolean).join("\n");
  const [runs, missing] = [...row.cells].slice(firstLink).map((cell) => cell.querySelector("a"));
  if (runs) {
    const way = table.dataset.aggregate ? `${table.dataset.aggregate} of ` : "";
    tip.append("\n", make("a", { href: runs.href, textContent: runs.textContent === "1" ? "1 run" : `${way}${runs.textContent} runs` }));
  }
  if (missing) tip.append("\n", make("a", { href: missing.href, textContent: `missing: ${missing.textContent}` }));
};

/**
 * Puts a button on each point of a chart. A click pins its tooltip, so that the way to the links may
 * cross other points. The arrow keys go from one point to the next, Tab to the links, and Enter to its runs.
 * @type {(picture: HTMLElement, table: HTMLTableElement) => void}
 */
const addSpots = (picture, table) => {
  const tip = make("div", { className: "tip", role: "status", hidden: true });
  /** @type {HTMLElement | null} */
  let pinned = null;
  /** @type {(spot: HTMLElement | null) => void} */
  const pin = (spot) => {
    pinned?.classList.remove("pinned");
    pinned = spot;
    spot?.classList.add("pinned");
    tip.classList.toggle("pinned", Boolean(spot));
  };
  const close = () => {
    pin(null);
    tip.hidden = true;
  };

  const rows = [...table.tBodies[0].rows].filter((row) => row.dataset.at);
  /** @type {HTMLButtonElement[]} */
  const spots = rows.map((row, at) => {
    const [left, top, width, height] = (row.dataset.at ?? "").split(" ").map(Number);
    const spot = make("button", { className: width ? "spot" : "spot point", tabIndex: at ? -1 : 0 });
    spot.ariaLabel = [...row.cells].slice(0, 3).map((cell) => cell.textContent).filter(Boolean).join(", ");
    Object.assign(spot.style, { left: `${left}%`, top: `${top}%` }, width && { width: `${width}%`, height: `${height}%` });
    const show = () => {
      describe(tip, table, row);
      const side = left < 50 ? { left: `${Math.min(left + 3, 40)}%`, right: "" } : { left: "", right: `${Math.min(103 - left, 40)}%` };
      Object.assign(tip.style, side, { top: `${top + 3}%` });
      tip.hidden = false;
    };
    spot.addEventListener("mouseenter", () => pinned || show());
    spot.addEventListener("focus", () => {
      // Only one point is a stop of Tab, so the next is the tooltip's link.
      spots.forEach((other) => (other.tabIndex = other === spot ? 0 : -1));
      if (pinned !== spot) pin(null);
      show();
    });
    spot.addEventListener("click", () => {
      pin(pinned === spot ? null : spot);
      show();
    });
    spot.addEventListener("keydown", (event) => {
      const step = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key];
      if (step) spots[at + step]?.focus();
      else if (event.key === "Enter") row.querySelector("a")?.click();
      else return;
      event.preventDefault();
    });
    return spot;
  });
  picture.append(...spots, tip);

  /** @type {(target: EventTarget | null) => boolean} */
  const isWithin = (target) => target instanceof Node && (tip.contains(target) || spots.some((spot) => spot === target));
  picture.addEventListener("mouseleave", () => pinned || picture.querySelector(":focus-visible") || close());
  picture.addEventListener("focusout", (event) => pinned || isWithin(event.relatedTarget) || tip.matches(":hover") || close());
  document.addEventListener("click", (event) => isWithin(event.target) || close());
  document.addEventListener("keydown", (event) => {
    if (event.key !== "Escape") return;
    if (tip.contains(document.activeElement)) spots.find((spot) => spot.tabIndex === 0)?.focus();
    close();
  });
};

unpacked.then(() => {
  for (const table of document.querySelectorAll("table")) {
    const picture = table.closest(".panel")?.querySelector(".picture");
    if (picture instanceof HTMLElement) addSpots(picture, table);
  }
});
// @ts-check
// The search of the index. An entry has `data-kind`, and is found by its text and by the `data-`
// attributes of itself and of what holds it. `data-words` is further text.

/**
 * @typedef {object} Entry
 * @property {HTMLElement} element
 * @property {Record<string, string | undefined>} fields
 * @property {string} text
 */

/** @type {(element: HTMLElement) => Entry} */
const entryOf = (element) => {
  /** @type {Entry["fields"]} */
  let fields = {};
  // A claim's counts of rows would answer to any number.
  const coverage = element.querySelector(".coverage")?.textContent ?? "";
  const words = [(element.querySelector("h3") ?? element).textContent?.replace(coverage, "")];
  for (let holder = /** @type {HTMLElement | null} */ (element); holder; holder = holder.parentElement) {
    fields = { ...holder.dataset, ...fields };
    words.push(holder.dataset.words ?? "");
  }
  return { element, fields, text: normal(words.join(" ")) };
};

/** @type {(box: HTMLElement) => void} */
const addSearch = (box) => {
  /** @type {(selector: string) => HTMLElement[]} */
  const every = (selector) => [...document.querySelectorAll(selector)].filter((element) => element instanceof HTMLElement);
  const entries = every("[data-kind]").map(entryOf);
  const keys = new Set(entries.flatMap(({ fields }) => Object.keys(fields)));
  const input = make("input", { type: "search", placeholder: "Search claims, results, experiments, solvers and generators", ariaLabel: "Search" });
  const count = make("output");

  const show = () => {
    const terms = termsOf(input.value);
    /** @type {(term: Term) => (entry: Entry) => boolean} */
    const testOfEntry = (term) => {
      const holds = conditionOf(term);
      return keys.has(term.key) ? ({ fields }) => holds(fields[term.key] ?? "") : ({ text }) => text.includes(term.text);
    };
    const tests = terms.map(testOfEntry);
    const found = entries.filter((entry) => tests.every((test) => test(entry)));
    const shown = new Set();
    for (const { element } of found) {
      for (let holder = /** @type {HTMLElement | null} */ (element); holder; holder = holder.parentElement) shown.add(holder);
    }
    for (const element of every("[data-kind], .group")) element.hidden = terms.length > 0 && !shown.has(element);
    document.body.classList.toggle("searching", terms.length > 0);
    const kinds = Map.groupBy(found, ({ fields }) => fields.kind);
    const counts = [...kinds].map(([kind, { length }]) => `${length} ${kind}${length === 1 ? "" : "s"}`);
    count.textContent = terms.length ? counts.join(", ") || "Nothing is found." : "";
  };
  input.addEventListener("input", () => {
    history.replaceState(null, "", input.value ? `?${encodeURIComponent(input.value)}` : location.pathname);
    show();
  });
  input.value = new URLSearchParams(`q=${location.search.slice(1)}`).get("q") ?? "";
  box.append(input, count);
  show();
  if (input.value) addEventListener("load", () => scrollTo(0, 0));
};

const searchBox = document.getElementById("search");
if (searchBox) addSearch(searchBox);
