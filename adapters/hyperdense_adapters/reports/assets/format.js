"use strict";

// Children that are strings become text nodes, so a label is never markup.
function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

function element(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

function shape(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

const FORMATS = {
  text: (text) => text,
  label: (text) => text,
  labels: (texts) => texts.join(", "),
  money: new Intl.NumberFormat("en-US", { minimumFractionDigits: 2, maximumFractionDigits: 2 }).format,
  number: new Intl.NumberFormat("en-US", { maximumFractionDigits: 10 }).format,
  share(share) {
    // Nearly none and nearly all must not look like 0% and 100%.
    let places = 2;
    const rounded = () => Number((100 * share).toFixed(places));
    while (places < 7 && share % 1 && rounded() % 100 === 0) places += 1;
    return `${rounded()}%`;
  },
};

function formatted(column, row) {
  const value = column.values[row];
  return value === null ? "" : FORMATS[column.kind](value);
}
