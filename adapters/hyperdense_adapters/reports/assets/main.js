const { curve, tables, rows } = JSON.parse(document.getElementById("data").textContent);
if (rows) tables.push({ title: "All rows", columns: Object.values(curve.columns), count: curve.count });
document.querySelector("main").append(...tables.map(searchableTable));
if (curve) {
  const { section, draw } = chart(curve);
  document.querySelector(".facts").after(section);
  draw();
}
