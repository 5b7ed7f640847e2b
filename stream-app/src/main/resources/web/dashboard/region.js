import {el, fill} from '../shared/dom.js';

const FOCUSABLE = 'a, button, select, summary, [tabindex]';

/** @param {Element} element */
const identity = element => element.dataset.key ?? element.getAttribute('aria-label')
  ?? element.getAttribute('href') ?? element.textContent;

/** A part of a live page. It is rebuilt only when its data changes, and keeps the reader's place. */
export class Region {
  node = el('div.stack');
  #shown;

  /** @param {any} data @param {() => import('../shared/dom.js').Content} build */
  show(data, build) {
    const key = JSON.stringify([data]);
    if (key === this.#shown) {
      return;
    }
    const all = selector => [...this.node.querySelectorAll(selector)];
    const focused = this.node.contains(document.activeElement) && identity(document.activeElement);
    const scrolled = all('.scroller').map(scroller => scroller.scrollLeft);
    const opened = new Set(all('details[open] > summary').map(identity));
    // Charts measure themselves as they enter, and a page that is briefly short would scroll.
    this.node.style.minHeight = `${this.node.offsetHeight}px`;
    fill(this.node, build());
    this.node.style.minHeight = '';
    this.#shown = key;
    all('.scroller').forEach((scroller, at) => scroller.scrollTo(scrolled[at] ?? 0, 0));
    all('summary').forEach(summary => {
      summary.parentElement.open = opened.has(identity(summary));
    });
    all(FOCUSABLE).find(element => identity(element) === focused)?.focus({preventScroll: true});
  }
}
