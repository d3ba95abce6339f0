// Fits each table to its place. One that scrolls sideways can show "300" as "30", with no sign of the rest.
(() => {
  // Each is tried in turn until the table fits. data.css says how they look.
  const FITS = ["roomy", "tight", "stacked"];
  const fittedTo = new WeakMap();

  function roomFor(table) {
    const { paddingLeft, paddingRight } = getComputedStyle(table.parentElement);
    return table.parentElement.clientWidth - parseFloat(paddingLeft) - parseFloat(paddingRight);
  }

  // A stacked table has no row of headings, so each cell carries its own.
  function labelCells(table) {
    const headings = [...(table.tHead?.rows[0].cells ?? [])].map((cell) => cell.textContent.trim());
    for (const cell of table.querySelectorAll("tbody :is(th, td)")) {
      cell.dataset.heading = headings[cell.cellIndex] ?? "";
    }
  }

  function fit(table) {
    const room = roomFor(table);
    if (room <= 0 || fittedTo.get(table) === room) return;
    fittedTo.set(table, room);
    for (const way of FITS) {
      table.dataset.fit = way;
      if (table.getBoundingClientRect().width <= room + 0.5) break;
    }
    if (table.dataset.fit === "stacked") labelCells(table);
  }

  // A file's own rows keep their grid, so that they can be compared with the file.
  const fitAll = () => document.querySelectorAll("table:not(.sample)").forEach(fit);
  // The page changes size when it is turned, when a part is unfolded, and when an answer arrives.
  new ResizeObserver(() => requestAnimationFrame(fitAll)).observe(document.body);
  fitAll();
})();
