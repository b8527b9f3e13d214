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
