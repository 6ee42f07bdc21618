const PAGE = 15;

// Only one page of rows is ever in the document, so the size of the table hardly matters.
function searchableTable({ title, columns, count }) {
  const held = columns[0].values.length;
  const search = element("input", { type: "search", placeholder: "Search", "aria-label": `Search: ${title}` });
  const body = element("tbody");
  const status = element("span", { role: "status" });
  const [previous, next] = ["Previous", "Next"].map((name) => element("button", {}, name));
  let sorted = Array.from({ length: held }, (_, row) => row);
  let matching = sorted, first = 0, lowered;

  function render() {
    const rows = matching.slice(first, first + PAGE);
    const cells = (row) => columns.map((column) => element("td", { class: column.kind }, formatted(column, row)));
    body.replaceChildren(...rows.map((row) => element("tr", {}, ...cells(row))));
    const [from, to, all] = [first + 1, first + rows.length, matching.length].map(FORMATS.number);
    status.textContent = rows.length ? `${from}–${to} of ${all}` : "No rows";
    if (held < count) {
      status.append(`. This page holds ${FORMATS.number(held)} of ${FORMATS.number(count)} rows; the JSON has all.`);
    }
    previous.disabled = first === 0;
    next.disabled = first + PAGE >= matching.length;
    previous.hidden = next.hidden = matching.length <= PAGE;
  }

  // Text matches anywhere in a cell. A number must equal the first column, and whole matches lead.
  function filter() {
    const query = search.value.trim().toLowerCase();
    lowered ??= columns.filter(({ kind }) => kind === "text").map(({ values }) => values.map((text) => text.toLowerCase()));
    const key = Number(query.replaceAll(",", ""));
    const whole = (row) => columns[0].values[row] === key || lowered.some((texts) => texts[row] === query);
    const partial = (row) => lowered.some((texts) => texts[row].includes(query)) && !whole(row);
    matching = query ? sorted.filter(whole).concat(sorted.filter(partial)) : sorted;
    first = 0;
    render();
  }

  const headers = columns.map(({ title, kind, values }) => {
    const button = element("button", {}, title);
    const header = element("th", { class: kind, scope: "col" }, button);
    button.onclick = () => {
      const sign = header.ariaSort === "ascending" ? -1 : 1;
      const compare = kind === "text" ? new Intl.Collator("en", { numeric: true }).compare : (a, b) => a - b;
      sorted = [...sorted].sort((a, b) => sign * compare(values[a], values[b]));
      for (const other of headers) other.ariaSort = null;
      header.ariaSort = sign > 0 ? "ascending" : "descending";
      filter();
    };
    return header;
  });

  function turn(pages) {
    first += pages * PAGE;
    render();
  }

  search.oninput = filter;
  previous.onclick = () => turn(-1);
  next.onclick = () => turn(1);
  render();
  return element(
    "section",
    {},
    element("div", { class: "bar" }, element("h2", {}, title), search),
    element("div", { class: "scroll" }, element("table", {}, element("thead", {}, element("tr", {}, ...headers)), body)),
    element("div", { class: "pager" }, status, previous, next),
  );
}
