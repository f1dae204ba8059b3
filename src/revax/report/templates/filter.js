const form = document.getElementById("filter");
const { paper, verdict, text, shown } = form.elements;
const rows = [...document.querySelectorAll(".claims tbody tr")];

function filter() {
  const wanted = text.value.trim().toLowerCase();
  for (const row of rows) {
    row.hidden = !(
      ["", row.dataset.paper].includes(paper.value) &&
      ["", row.dataset.verdict].includes(verdict.value) &&
      row.textContent.toLowerCase().includes(wanted)
    );
  }
  shown.value = `${rows.filter((row) => !row.hidden).length} of ${rows.length}`;
}

for (const count of document.querySelectorAll("[data-show]")) {
  count.addEventListener("click", () => {
    [paper.value, verdict.value] = count.dataset.show.split(" ");
    text.value = "";
    filter();
  });
}
form.addEventListener("input", filter);
form.addEventListener("submit", (event) => event.preventDefault());
// A browser restores the form on "back" only after the script has run.
addEventListener("pageshow", filter);
