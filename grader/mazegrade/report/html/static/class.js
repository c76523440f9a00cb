"use strict";
const table = document.getElementById("submissions");
const find = document.getElementById("find");
const show = document.getElementById("show");
const rows = [...table.tBodies[0].rows];
const headings = [...table.tHead.rows[0].cells];
const collator = new Intl.Collator(undefined, { numeric: true, sensitivity: "base" });

// Typing "zoe" finds "Zoë".
const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
const texts = new Map(rows.map((row) => [row, plain(row.textContent)]));

function filter() {
  const words = plain(find.value).split(/\s+/);
  for (const row of rows) {
    const tagged = !show.value || row.dataset.tags.split(" ").includes(show.value);
    row.hidden = !tagged || !words.every((word) => texts.get(row).includes(word));
  }
  document.getElementById("shown").value = `${rows.filter((row) => !row.hidden).length} of ${rows.length}`;
}

function compareCells(one, other) {
  if ("sort" in one.dataset) return one.dataset.sort - other.dataset.sort;
  return collator.compare(one.textContent, other.textContent);
}

function sortBy(heading) {
  const column = heading.cellIndex;
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of headings) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  rows.sort((one, other) => sign * compareCells(one.cells[column], other.cells[column]));
  table.tBodies[0].replaceChildren(...rows);
}

for (const heading of headings) heading.firstElementChild.addEventListener("click", () => sortBy(heading));
for (const button of document.querySelectorAll("#rates button")) {
  button.addEventListener("click", () => {
    show.value = button.value;
    find.value = "";
    filter();
    show.focus({ preventScroll: true });
    document.getElementById("everyone").scrollIntoView();
  });
}
find.addEventListener("input", filter);
show.addEventListener("change", filter);
// A browser fills the controls in again when the reader comes back from a student's page.
addEventListener("pageshow", filter);
