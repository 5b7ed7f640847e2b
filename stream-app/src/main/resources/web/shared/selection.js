import {INK, legendOf, tip, valueAxis} from './chart.js';
import {counted, whole} from './format.js';

/** Apart from the clusters' colours, so that a family is not taken for a cluster. */
const FAMILY_STYLES = {
  full: ['#1c2733', 'circle', 'solid'],
  shared: ['#5d7fa3', 'rect', 'dashed'],
  diagonal: ['#98a2ad', 'triangle', 'dotted'],
  factor: ['#8c5e2a', 'diamond', 'solid'],
};

/**
 * @param {import('./types.js').Model} model
 * @param {'bic' | 'icl'} criterion
 * @returns {import('./chart.js').Drawing}
 */
export function selectionDrawing(model, criterion) {
  const usable = model.selection.filter(row => row[criterion] != null && !row.problem)
    .sort((a, b) => a.clusters - b.clusters || a[criterion] - b[criterion]);
  const families = [...new Set(usable.map(row => row.family))];
  const series = families.map(family => {
    const [color, symbol, type] = FAMILY_STYLES[family];
    // The factor family has a row for each number of factors; the best stands for them.
    const best = usable.filter(row => row.family === family)
      .filter((row, at, rows) => rows[at - 1]?.clusters !== row.clusters);
    return {
      type: 'line', name: family, color, symbol, symbolSize: 8, lineStyle: {type, width: 1.6},
      data: best.map(row => ({value: [row.clusters, row[criterion]], row})),
    };
  });
  const chosen = series.find(({name}) => name === model.family)?.data.filter(({row}) =>
    model.supervised || row.clusters === model.clusters.length).slice(0, 1) ?? [];
  series.push({
    type: 'scatter', name: 'chosen', data: chosen, symbolSize: 20, silent: true,
    itemStyle: {color: 'transparent', borderColor: INK, borderWidth: 1.5, opacity: 1},
  });
  const formatter = ({data: {row}}) => tip(`${counted(row.clusters, 'cluster')}, ${row.family}`,
    row.factors > 0 && counted(row.factors, 'factor'), `BIC ${whole(row.bic)}`, `ICL ${whole(row.icl)}`);
  const left = 34 + 7 * Math.max(4, ...usable.map(row => whole(row[criterion]).length));
  return width => {
    const {legend, room} = legendOf([...families, 'chosen'], width);
    return {
      height: 320 + room,
      option: {
        legend, series, tooltip: {formatter}, grid: {left, right: 18, top: 14, bottom: room + 48},
        xAxis: valueAxis('Number of clusters, G', {scale: true, minInterval: 1, splitLine: {show: false}}),
        yAxis: valueAxis(criterion.toUpperCase(), {scale: true, nameGap: left - 16}),
      },
    };
  };
}
