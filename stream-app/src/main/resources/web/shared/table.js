import {button, card, download, el} from './dom.js';
import {whole} from './format.js';

/**
 * @typedef {object} Column
 * @property {string} name
 * @property {(row: any) => string | number | boolean | undefined} value what is exported
 * @property {(value: any, row: any) => import('./dom.js').Content} [show] what is displayed
 * @property {import('./dom.js').Content} [heading] displayed in place of the name
 * @property {boolean} [numeric]
 * @property {boolean} [exportOnly]
 */

const MOST_ROWS_SHOWN = 200;

/** An id is easier to read whole, until it would push other columns out of sight. */
const LONGEST_UNBROKEN = 34;

/** Text that a spreadsheet would run gets an apostrophe, as in the command line's tables. */
function tsvCell(value) {
  if (typeof value !== 'string') {
    return String(value ?? '');
  }
  const text = /^['\0- ]*[=+\-@]/.test(value) ? `'${value}` : value;
  return /["\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** @param {string} title @param {Column[]} columns @param {any[]} rows */
export function saveTsv(title, columns, rows) {
  const lines = [columns.map(({name}) => name), ...rows.map(row => columns.map(c => c.value(row)))];
  const text = lines.map(line => `${line.map(tsvCell).join('\t')}\n`).join('');
  download(title, 'tsv', new Blob([text], {type: 'text/tab-separated-values'}));
}

/** @param {string} title @param {() => void} save */
export const tsvButton = (title, save) => button('TSV', save, {'aria-label': `${title} as TSV`});

/** @param {string} name @param {Column['value']} value @param {Column['show']} [show] */
export const textColumn = (name, value, show) => ({name, value, show});

/** @param {string} name @param {Column['value']} value @param {Column['show']} [show] */
export const numberColumn = (name, value, show = whole) => ({name, value, show, numeric: true});

/**
 * A cluster's id and name: one cell on the page, and two in a TSV.
 * @param {string} heading
 * @param {(row: any) => {id: string, name?: string}} clusterOf
 * @param {import('./palette.js').Palette} palette
 */
export const clusterColumns = (heading, clusterOf, palette) => [
  textColumn(heading, row => clusterOf(row).id || undefined, (id, row) => palette.chip(id, clusterOf(row).name)),
  {...textColumn('Cluster name', row => clusterOf(row).name), exportOnly: true},
];

/** @param {string} title @param {Column[]} columns @param {any[]} rows */
export function table(title, columns, rows) {
  const shown = columns.filter(column => !column.exportOnly);
  const kind = column => (column.numeric ? '.number' : '');
  const cell = (column, row) => {
    const value = column.value(row);
    const long = typeof value === 'string' && value.length > LONGEST_UNBROKEN ? '.long' : '';
    return el(`td${kind(column)}${long}`, {'data-label': (column.numeric || value == null) && column.name},
      value == null ? '–' : column.show?.(value, row) ?? value);
  };
  return el('div.scroller', {tabindex: 0, role: 'group', 'aria-label': title},
    // On a phone the rows of a list wrap, and a matrix scrolls.
    el(shown.length > 3 && !shown.some(column => column.heading) ? 'table.list' : 'table', {},
      el('thead', {}, el('tr', {}, shown.map(column =>
        el(`th${kind(column)}`, {scope: 'col'}, column.heading ?? column.name)))),
      el('tbody', {}, rows.map(row => el('tr', {}, shown.map(column => cell(column, row)))))));
}

/**
 * @param {{title: string, note?: import('./dom.js').Content, most?: number}} head
 * @param {Column[]} columns
 * @param {any[]} rows
 */
export function tableCard({title, note, most = MOST_ROWS_SHOWN}, columns, rows) {
  return card({title, note, tools: tsvButton(title, () => saveTsv(title, columns, rows))},
    table(title, columns, rows.slice(0, most)),
    rows.length > most &&
      el('p.note.foot', {}, `Showing ${most} of ${whole(rows.length)} rows. The TSV has them all.`));
}
