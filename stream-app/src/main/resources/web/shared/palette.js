import {el} from './dom.js';
import {clusterLabel} from './format.js';

/**
 * Six of Okabe and Ito's, then each time the colour farthest from all before it, in normal vision and in
 * simulated protanopia, deuteranopia and tritanopia.
 */
export const COLOURS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00',
  '#553311', '#bbdd88', '#770044', '#223399', '#eebbbb', '#9988ff', '#886633', '#553377', '#88aa55',
  '#994477', '#ccbbdd', '#aa0044', '#6655cc', '#ee7788', '#774400', '#88cc55', '#556655', '#999933'];
export const SYMBOLS = ['circle', 'triangle', 'rect', 'diamond', 'path://M0 0h2L1 2z'];

/** Gives each cluster id a colour and a symbol, and never changes them. */
export class Palette {
  /** @type {Map<string, number>} */
  #slots = new Map();

  /**
   * Takes the versions oldest first, so that clusters of one version differ in colour.
   * @param {{id: string}[]} clusters of one version
   */
  learn(clusters) {
    const taken = new Set(clusters.map(({id}) => this.#slots.get(id) % COLOURS.length));
    for (const {id} of clusters.filter(cluster => !this.#slots.has(cluster.id))) {
      let slot = /^[1-9]\d{0,5}$/.test(id) ? Number(id) - 1 : this.#slots.size;
      for (let tries = 0; tries < COLOURS.length && taken.has(slot % COLOURS.length); tries++) {
        slot++;
      }
      taken.add(slot % COLOURS.length);
      this.#slots.set(id, slot);
    }
    return this;
  }

  /** @param {string} id */
  colour(id) {
    return COLOURS[this.learn([{id}]).#slots.get(id) % COLOURS.length];
  }

  /** @param {string} id */
  symbol(id) {
    return SYMBOLS[this.learn([{id}]).#slots.get(id) % SYMBOLS.length];
  }

  /** @param {string} id @param {string} [name] */
  chip(id, name) {
    return el('span.chip', {},
      el('span.swatch', {style: {background: this.colour(id)}}),
      el('span', {}, clusterLabel(id, name)));
  }
}
