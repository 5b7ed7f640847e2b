import {countColumns} from './associations.js';
import {chartCard, labelRoom, legendOf, rowAxis, tip, valueAxis} from './chart.js';
import {clusterLabel, countOf, counted, isoDate, percent, plainNumber, totalOf} from './format.js';
import {clusterColumns, numberColumn, saveTsv, tableCard, textColumn, tsvButton} from './table.js';

// Subjects' paths through the types, and the table of their moves.

const PATHS_DRAWN = 100;

/** @returns {import('./chart.js').Drawing} */
function pathDrawing(paths, clock, showTime, model, palette, sampleHref) {
  const labels = paths.map(({subjectId}) => subjectId);
  const points = paths.flatMap(({subjectId, visits}, row) => visits.map(([time, cluster, sample]) =>
    ({value: [time, String(row)], subjectId, cluster, sample, href: sampleHref?.(sample)})));
  const dense = paths.some(({visits}) => visits.length > 80);
  const series = model.clusters.map(({id, name}) => ({
    type: 'scatter', name: clusterLabel(id, name), color: palette.colour(id), itemStyle: {opacity: 1},
    symbol: dense ? 'rect' : palette.symbol(id), symbolSize: dense ? [3, 14] : 10, progressive: 0,
    data: points.filter(({cluster}) => cluster === id),
  }));
  return width => {
    const {legend, room} = legendOf(series.map(({name}) => name), width);
    const left = labelRoom(labels, width);
    return {
      height: paths.length * (dense ? 24 : 17) + room + 60,
      option: {
        legend, series, grid: {left, right: 36, top: 8, bottom: room + 48}, yAxis: rowAxis(labels, left),
        xAxis: clock === 'date' ? valueAxis('Collection date', {type: 'time'}) : valueAxis(clock, {scale: true}),
        tooltip: {formatter: ({data, seriesName}) => tip(data.sample, `${data.subjectId}, ${showTime(data.value[0])}`, seriesName)},
      },
    };
  };
}

/**
 * Nothing unless some subject has two visits.
 * @param {{clock?: string, moves?: Record<string, Record<string, number>>, paths?: any[]}} transitions
 * @param {import('./types.js').Model} model
 * @param {import('./palette.js').Palette} palette
 * @param {(sampleId: string) => string} [sampleHref]
 */
export function transitionCards({clock, moves, paths}, model, palette, sampleHref) {
  if (!paths) {
    return null;
  }
  const showTime = clock === 'date' ? isoDate : plainNumber;
  const rows = model.clusters.filter(({id}) => Object.hasOwn(moves, id)).map(({id, name}) => [id, moves[id], name]);
  const stays = ([id, counts]) => countOf(counts, id);
  const sum = count => rows.reduce((total, row) => total + count(row), 0);
  const steps = sum(([, counts]) => totalOf(counts));
  const drawn = [...paths].sort((a, b) => b.visits.length - a.visits.length).slice(0, PATHS_DRAWN)
    .sort((a, b) => a.subjectId.localeCompare(b.subjectId, 'en', {numeric: true}));
  const title = 'Each subject’s path';
  const columns = [textColumn('Subject', row => row[0]), textColumn(clock, row => (clock === 'date' ? showTime(row[1]) : row[1])),
    ...clusterColumns('Cluster', row => model.clusters.find(({id}) => id === row[2]) ?? {id: row[2]}, palette),
    textColumn('Sample', row => row[3])];
  return [
    tableCard({
      title: 'Moves between types',
      note: `From one visit (row) to the next (column): ${counted(steps, 'step')} of ${counted(paths.length, 'subject')}, `
        + `of which ${percent(sum(stays) / Math.max(1, steps))} stay in their type. The time between visits is not allowed for.`,
    }, [
      ...clusterColumns('From', ([id, , name]) => ({id, name}), palette),
      ...countColumns(model, palette),
      numberColumn('Stays', row => stays(row) / totalOf(row[1]), percent),
    ], rows),
    chartCard({
      title,
      note: drawn.length < paths.length ? `The ${PATHS_DRAWN} subjects with most visits. The TSV has them all.` : 'One mark for each sample.',
      tools: tsvButton(title, () => saveTsv(title, columns,
        paths.flatMap(({subjectId, visits}) => visits.map(visit => [subjectId, ...visit])))),
    }, pathDrawing(drawn, clock, showTime, model, palette, sampleHref)),
  ];
}
