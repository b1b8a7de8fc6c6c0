// Builds elements, and spells numbers. A name given to `tag` becomes text, never markup.

function filled(element, attributes, children) {
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith("on")) element.addEventListener(key.slice(2), value);
    else if (value != null) element.setAttribute(key, value);
  }
  element.append(...children.flat().filter((child) => child != null && child !== false));
  return element;
}

const tag = (name, attributes = {}, ...children) => filled(document.createElement(name), attributes, children);
const svgTag = (name, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", name), attributes, children);
const button = (words, onclick, attributes = {}) => tag("button", { type: "button", onclick, ...attributes }, words);
const caption = (...children) => tag("p", { class: "caption" }, ...children);
const withCommas = (items) => items.flatMap((item, at) => (at ? [", ", item] : [item]));

const LARGE_NUMBER = new Intl.NumberFormat("en", { maximumFractionDigits: 2 });
const SMALL_NUMBER = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });
const spell = (value) => (value >= 1 ? LARGE_NUMBER : SMALL_NUMBER).format(value);
const counted = (count, noun) => `${spell(count)} ${noun}${count === 1 ? "" : "s"}`;

const range = (count) => [...Array(count).keys()];
const highest = (values) => values.reduce((one, other) => Math.max(one, other), -Infinity);
const lowest = (values) => values.reduce((one, other) => Math.min(one, other), Infinity);
const extent = (values) => highest(values) - lowest(values);
const sum = (values) => values.reduce((one, other) => one + other, 0);
const sortedBy = (items, key) => [...items].sort((one, other) => key(one) - key(other));
