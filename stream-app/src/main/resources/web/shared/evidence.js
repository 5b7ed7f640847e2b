import {INK, MUTED, chartCard, legendOf, tip, valueAxis} from './chart.js';
import {el, notice} from './dom.js';
import {counted, pValue} from './format.js';
import {numberColumn, saveTsv, tsvButton} from './table.js';

// How a model's clusters were found, and how real they are.

/** @typedef {import('./types.js').Model} Model */

const SEPARATIONS = {distinct: 'distinct types', weak: 'a gradient cut in parts', none: 'no types found'};

/** Nothing for a model that holds no evidence. @param {Model} model @returns {string | undefined} */
export const separationInWords = model => SEPARATIONS[model.separation];

/** Whose sub-types the clusters are, if anyone's. @param {Model} model */
export function parentNote({provenance: {options}}) {
  return options.within && notice('info', el('strong', {}, `These are sub-types of ${options.within}`),
    ` (${options['within-name']}), a type of the model ${options['within-model']}. Only its samples were fitted.`);
}

/** @param {Model} model */
export function groupingNote({grouping, modelCheck, separation, separationMeasure, separationFigure}) {
  if (!grouping) {
    return null;
  }
  const check = modelCheck && `The simplest model, with one bell curve a cluster, ${modelCheck.passed ? 'passed' : 'failed'} `
    + `its check against the data (p ${pValue(modelCheck.pValue).replace(/^\d/, '= $&')}). `;
  const how = grouping === 'composition'
    ? 'Types were found by composition, and each has a mixture of its own. '
    : 'The clusters are that model’s. ';
  const figure = separation !== 'none' && ` (${separationMeasure.replace('_', ' ')} ${separationFigure.toFixed(2)})`;
  return el('p.note', {}, check, how, 'Result: ', el('strong', {}, SEPARATIONS[separation]), figure, '.');
}

/** @param {Model} model @returns {import('./chart.js').Drawing} */
function silhouetteDrawing(model) {
  const line = (name, key, color, type) => ({
    type: 'line', name, color, symbol: 'circle', symbolSize: 8, lineStyle: {type, width: 1.6},
    data: model.silhouettes.map(row => ({value: [row.clusters, row[key]], row})),
  });
  const found = line('this cohort', 'silhouette', INK, 'solid');
  const series = [found, line('a cloud without types', 'expected', MUTED, 'dashed'), {
    type: 'scatter', name: 'chosen', symbolSize: 20, silent: true,
    data: found.data.filter(({row}) => row.clusters === model.clusters.length),
    itemStyle: {color: 'transparent', borderColor: INK, borderWidth: 1.5, opacity: 1},
  }];
  const formatter = ({data: {row}}) => tip(counted(row.clusters, 'type'),
    `Silhouette ${row.silhouette.toFixed(3)}`, `Without types ${row.expected.toFixed(3)}`);
  return width => {
    const {legend, room} = legendOf(series.map(({name}) => name), width);
    return {
      height: 320 + room,
      option: {
        legend, series, tooltip: {formatter}, grid: {left: 58, right: 18, top: 14, bottom: room + 48},
        xAxis: valueAxis('Number of types', {
          min: ({min}) => min - 1, max: ({max}) => max + 1, minInterval: 1, splitLine: {show: false}}),
        yAxis: valueAxis('Mean silhouette', {nameGap: 40}),
      },
    };
  };
}

/** @param {Model} model */
export function silhouetteCard(model) {
  const title = 'Number of types';
  const columns = ['clusters', 'silhouette', 'expected'].map(name => numberColumn(name, row => row[name]));
  return model.silhouettes.length > 0 && chartCard({
    title,
    tools: tsvButton(title, () => saveTsv(title, columns, model.silhouettes)),
    note: 'The silhouette says how much nearer samples are to their own type than to the next. '
      + 'Higher is better, and the gap to a cloud without types shows how real they are.',
  }, silhouetteDrawing(model));
}
