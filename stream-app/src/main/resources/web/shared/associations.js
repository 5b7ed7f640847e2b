import {card, el} from './dom.js';
import {clusterLabel, countOf, counted, isoDate, pValue, plainNumber, totalOf, whole} from './format.js';
import {clusterColumns, numberColumn, tableCard, textColumn} from './table.js';

// The columns of a sample sheet against the types.

/** @typedef {import('./types.js').Model} Model */
/** @typedef {import('./palette.js').Palette} Palette */

const DETAILED_COLUMNS = 12;

/**
 * A column of counts for each cluster, shaded by their share of the row. Rows are [label, counts].
 * @param {Model} model @param {Palette} palette
 */
export function countColumns(model, palette) {
  const shaded = (count, [, counts]) => (count === 0 ? el('span.note', {}, '·') : el('span.shaded',
    {style: {background: `rgb(91 159 205 / ${0.06 + 0.5 * count / totalOf(counts)})`}}, whole(count)));
  return [
    ...model.clusters.map(({id, name}) => ({
      ...numberColumn(clusterLabel(id, name), ([, counts]) => countOf(counts, id), shaded), heading: palette.chip(id, name)})),
    numberColumn('Total', ([, counts]) => totalOf(counts)),
  ];
}

/** @param {any} finding */
function linkInWords({effect, pValue: p, subjects}) {
  if (p >= 0.05) {
    return subjects < 10 ? 'Too few subjects to tell' : 'No link shown';
  }
  return `${effect >= 0.5 ? 'Strong' : effect >= 0.3 ? 'Moderate' : 'Weak'} link`;
}

/** @param {any} finding @param {Model} model @param {Palette} palette */
function findingCard(finding, model, palette) {
  const {column, crossTable: counts, quantiles} = finding;
  const head = {title: column, most: 15};
  if (counts) {
    return tableCard({...head, note: `${linkInWords(finding)}. Samples with each value, by type.`},
      [textColumn('Value', ([value]) => value), ...countColumns(model, palette)], Object.entries(counts));
  }
  const [value, show] = column === 'collected_at' ? [isoDate, String] : [Number, plainNumber];
  return tableCard({...head, note: `${linkInWords(finding)}. Half of a type’s samples lie between its quartiles.`}, [
    ...clusterColumns('Type', cluster => cluster, palette),
    ...['Least', 'Lower quartile', 'Median', 'Upper quartile', 'Most'].map((name, at) =>
      numberColumn(name, ({id}) => value(quantiles[id][at]), show)),
  ], model.clusters.filter(({id}) => Object.hasOwn(quantiles, id)));
}

/** @param {any[]} findings @param {string[]} skipped @param {Model} model @param {Palette} palette */
export function associationCards(findings, skipped, model, palette) {
  const title = 'What goes with the types';
  const left = skipped.length > 0 && ` Not tested, as ids or without variation: ${skipped.slice(0, 20).join(', ')}.`;
  if (findings.length === 0) {
    return left && model.clusters.length > 1 && card({title, note: ['No column can be tested.', left]});
  }
  return [
    tableCard({
      title,
      note: ['The effect runs from 0, no link, to 1, where one tells the other. The p-value counts each subject once, ',
        `and allows for testing ${counted(findings.length, 'column')}. A link does not show a cause.`, left],
    }, [
      textColumn('Column', row => row.column),
      textColumn('Finding', linkInWords),
      numberColumn('Effect', row => row.effect, effect => effect.toFixed(2)),
      numberColumn('p', row => row.pValue, pValue),
      numberColumn('Samples', row => row.samples),
      numberColumn('Subjects', row => row.subjects),
    ], findings),
    findings.slice(0, DETAILED_COLUMNS).map(finding => findingCard(finding, model, palette)),
    findings.length > DETAILED_COLUMNS && el('details', {}, el('summary', {}, 'The other columns'),
      el('div.stack', {}, findings.slice(DETAILED_COLUMNS).map(finding => findingCard(finding, model, palette)))),
  ];
}
