import {el} from '../shared/dom.js';
import {queryOf} from './api.js';

// The address's fragment says what is shown, so every view can be bookmarked.

/**
 * @typedef {object} Scene what a view is built from
 * @property {import('./api.js').Cohort} cohort
 * @property {Record<string, string>} route
 * @property {() => void} refresh asks for an update
 * @property {(route: Record<string, any>) => void} remember changes the address and keeps the view
 */

/**
 * @typedef {object} View
 * @property {import('../shared/dom.js').Content} content
 * @property {(state: {status: any, models: any[], minSamples: number, leastOnRequest: number, readOnly: boolean}) => Promise<void> | void} update
 */

/** @returns {Record<string, string>} */
export const currentRoute = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));

/** @param {Record<string, any>} route in the present cohort, unless it names another */
export const href = route => `#${queryOf({cohort: currentRoute().cohort, ...route})}`;

/** @param {Record<string, any>} route @param {import('../shared/dom.js').Content} text */
export const link = (route, text) => el('a', {href: href(route)}, text);

/** @param {string} sample */
export const sampleLink = sample => link({view: 'sample', sample}, sample);
