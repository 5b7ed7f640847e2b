// Builds the page from nodes. Nothing parses HTML, so users' text stays text.

/** @typedef {Node | string | number | false | null | undefined | Content[]} Content */

/** @param {Content[]} content */
function nodesOf(content) {
  return content.flat(Infinity).filter(item => item != null && item !== false);
}

/**
 * @param {string} spec a tag and its classes, as in `p.note`
 * @param {Record<string, any>} [attributes] `onclick` and the like are listeners
 * @param {...Content} content
 * @returns {HTMLElement}
 */
export function el(spec, attributes = {}, ...content) {
  const [tag, ...classes] = spec.split('.');
  const element = document.createElement(tag);
  element.classList.add(...classes);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith('on')) {
      element.addEventListener(name.slice(2), value);
    } else if (name === 'style') {
      // The content security policy forbids the attribute, but not the object.
      Object.assign(element.style, value);
    } else if (value != null && value !== false) {
      element.setAttribute(name, value === true ? '' : value);
    }
  }
  element.append(...nodesOf(content));
  return element;
}

/** @param {Element} parent @param {...Content} content */
export function fill(parent, ...content) {
  parent.replaceChildren(...nodesOf(content));
}

/** @param {string} text @param {(event: Event) => void} onclick @param {object} [attributes] */
export function button(text, onclick, attributes = {}) {
  return el('button', {type: 'button', onclick, ...attributes}, text);
}

/** @param {{title: Content, note?: Content, tools?: Content}} head @param {...Content} content */
export function card({title, note, tools}, ...content) {
  return el('section.card', {},
    el('header', {},
      el('div', {}, el('h2', {}, title), note && el('p.note', {}, note)),
      el('div.tools', {}, tools)),
    content);
}

/** @param {'info' | 'good' | 'warning' | 'error'} kind @param {...Content} content */
export function notice(kind, ...content) {
  return el(`div.notice.${kind}`, {role: kind === 'error' ? 'alert' : null}, content);
}

/** @param {[label: string, value: Content, detail?: Content][]} figures empty items are skipped */
export function tiles(figures) {
  return el('dl.tiles', {}, figures.filter(Boolean).map(([label, value, detail]) =>
    el('div', {}, el('dt', {}, label), el('dd', {}, value), el('dd.note', {}, detail))));
}

/** @param {string} status of a sample or a drift report */
export function badge(status) {
  return el('span.badge', {'data-status': status}, status === 'too_few' ? 'too few to tell' : status.replace('_', ' '));
}

/** @param {string} title @param {string} extension @param {Blob} blob */
export function download(title, extension, blob) {
  const href = URL.createObjectURL(blob);
  const name = title.toLowerCase().replace(/[^a-z0-9]+/g, '-').replace(/^-|-$/g, '').slice(0, 60);
  el('a', {href, download: `${name}.${extension}`}).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
