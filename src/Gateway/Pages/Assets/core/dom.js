// Builds and updates elements. A string always becomes a text node, so no name can turn into markup.

/** @typedef {Node | string | number | false | null | undefined | any[]} Content Arrays hold more content. */

const EVENTS = ['onclick', 'oninput', 'onchange', 'onsubmit'];

/** @param {Content[]} content */
function nodesOf(content) {
  return content.flat(Infinity)
    .filter(part => part !== false && part !== null && part !== undefined && part !== '')
    .map(part => part instanceof Node ? part : document.createTextNode(String(part)));
}

function fill(element, attributes, content) {
  for (const [name, value] of Object.entries(attributes)) {
    if (EVENTS.includes(name)) {
      element[name] = value;
    } else if (value !== false && value !== null && value !== undefined) {
      element.setAttribute(name, value === true ? '' : value);
    }
  }
  for (const node of nodesOf(content)) {
    element.append(node);
  }
  return element;
}

/**
 * An HTML element. Give `data-key` to one whose meaning can change, such as a row in a list that reorders.
 * @param {string} tag
 * @param {Record<string, any>} attributes
 * @param {...Content} content
 */
export const h = (tag, attributes = {}, ...content) => fill(document.createElement(tag), attributes, content);

/** An SVG element, built like {@link h}. */
export const svg = (tag, attributes = {}, ...content) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, content);

/** @param {string} text A drawing that the gateway made. */
export const parseSvg = text => document.importNode(new DOMParser().parseFromString(text, 'image/svg+xml').documentElement, true);

/**
 * Gives the parent this content, keeping the elements that are already right, with their focus and typed text.
 * @param {Element} parent
 * @param {...Content} content
 */
export function patch(parent, ...content) {
  const wanted = nodesOf(content);
  const keyOf = node => node.getAttribute?.('data-key') ?? null;
  const keyed = new Map([...parent.childNodes].filter(keyOf).map(node => [keyOf(node), node]));
  const wantedKeys = new Set(wanted.map(keyOf));
  keyed.forEach((node, key) => wantedKeys.has(key) || node.remove());

  let next = parent.firstChild;
  for (const node of wanted) {
    const candidate = keyOf(node) ? keyed.get(keyOf(node)) : next && !keyOf(next) && next;
    const kept = candidate && candidate.nodeName === node.nodeName ? update(candidate, node) : node;
    if (candidate && candidate === next) {
      next = next.nextSibling;
      if (kept !== candidate) {
        candidate.replaceWith(kept);
      }
    } else {
      parent.insertBefore(kept, next);
    }
  }
  while (next) {
    const surplus = next;
    next = next.nextSibling;
    surplus.remove();
  }
}

function update(old, node) {
  if (old === node) {
    return old;
  }
  if (!(old instanceof Element)) {
    if (old.nodeValue !== node.nodeValue) {
      old.nodeValue = node.nodeValue;
    }
    return old;
  }
  old.getAttributeNames().filter(name => !node.hasAttribute(name)).forEach(name => old.removeAttribute(name));
  for (const { name, value } of node.attributes) {
    if (old.getAttribute(name) !== value) {
      old.setAttribute(name, value);
    }
  }
  EVENTS.forEach(name => old[name] = node[name]);
  if (old instanceof HTMLSelectElement) {
    const chosen = node.value;
    patch(old, [...node.childNodes]);
    old.value = chosen;
  } else {
    patch(old, [...node.childNodes]);
  }
  return old;
}
