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
