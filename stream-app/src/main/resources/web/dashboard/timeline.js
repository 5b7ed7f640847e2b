import {INK, MUTED, legendOf, textWidth, tip, valueAxis} from '../shared/chart.js';
import {clusterLabel, countOf, moment, percent, totalOf, whole} from '../shared/format.js';
import {numberColumn, textColumn} from '../shared/table.js';
import {href} from './route.js';

/**
 * @typedef {object} Timeline
 * @property {{from: number, to: number, submittedAt: string, clusters: Record<string, number>,
 *   statuses: Record<string, number>}[]} bins
 * @property {Record<string, string>} clusterNames
 * @property {{version: number, position: number}[]} versions
 * @property {{number: number, status: string, samples: number, position: number}[]} alerts
 */

/** They differ in height as well as colour. */
const ALERTS = {warning: {color: '#b98900', height: 4}, drift: {color: '#a82a08', height: 9}};
const ATYPICAL = 'Atypical samples';

/** Controls and excluded samples have a place on the axis, and are not counted. */
const size = bin => Math.max(1, totalOf(bin.clusters));
const share = (bin, id) => countOf(bin.clusters, id) / size(bin);
const strange = bin => (countOf(bin.statuses, 'atypical') + countOf(bin.statuses, 'unmatched')) / size(bin);

/** @param {Timeline} timeline */
const idsOf = timeline =>
  Object.keys(timeline.clusterNames).sort((a, b) => a.localeCompare(b, 'en', {numeric: true}));

/** @param {Timeline} timeline @param {import('./api.js').Cohort} cohort */
export function timelineColumns(timeline, cohort) {
  return [
    numberColumn('From sample', bin => bin.from), numberColumn('To sample', bin => bin.to),
    textColumn('Submitted', bin => bin.submittedAt), numberColumn('Atypical share', strange),
    ...idsOf(timeline).map(id => numberColumn(clusterLabel(id, cohort.cluster(id).name), bin => share(bin, id))),
  ];
}

/** Rectangles from values [left, right, bottom, top], which `adjust` may move in pixels. */
function blocks(name, color, data, adjust) {
  return {
    type: 'custom', name, color, data, encode: {x: [0, 1], y: [2, 3]}, progressive: 0,
    renderItem: (_, api) => {
      const [x, y] = api.coord([api.value(0), api.value(3)]).map(Math.round);
      const [right, bottom] = api.coord([api.value(1), api.value(2)]).map(Math.round);
      const shape = {x, y, width: Math.max(1, right - x - (right - x > 6 ? 1 : 0)), height: bottom - y};
      return {type: 'rect', shape: {...shape, ...adjust?.(shape)}, style: {fill: color}};
    },
  };
}

/** A line for each version, labelled where there is room, the newest first. */
function versionLines(versions, toPixels) {
  let free = Infinity;
  return [...versions].sort((a, b) => b.position - a.position).map(({version, position}) => {
    const half = textWidth(`v${version}`) / 2 + 4;
    const show = toPixels(position) + half < free;
    free = show ? toPixels(position) - half : free;
    return {xAxis: position - 1, label: {show, formatter: () => `v${version}`}};
  });
}

/**
 * @param {Timeline} timeline
 * @param {any[]} reports the drift reports that are at hand
 * @param {(report: any) => string} explain
 * @param {import('./api.js').Cohort} cohort
 * @returns {import('../shared/chart.js').Drawing}
 */
export function timelineDrawing(timeline, reports, explain, cohort) {
  const {bins, versions, alerts} = timeline;
  const ids = idsOf(timeline);
  const label = id => clusterLabel(id, cohort.cluster(id).name);
  const [min, max] = [(bins[0]?.from ?? 1) - 1, bins.at(-1)?.to ?? 1];
  const floors = bins.map(() => 0);
  const stacks = ids.map(id => blocks(label(id), cohort.palette.colour(id), bins.map((bin, at) => {
    const floor = floors[at];
    floors[at] += share(bin, id);
    return {value: [bin.from - 1, bin.to, floor, floors[at]], bin};
  })));
  const strips = Object.entries(ALERTS).map(([status, {color, height}]) => blocks(
    status === 'drift' ? 'Drift alert' : 'Drift warning', color,
    alerts.filter(alert => alert.status === status).map(alert => ({
      value: [Math.max(min, alert.position - alert.samples), alert.position, 1, 1], alert,
      href: href({view: 'drift', report: alert.number}),
    })),
    ({y}) => ({y: y - height - 4, height}))).filter(strip => strip.data.length > 0);
  const formatter = ({data: {bin, alert}}) => {
    if (alert) {
      const report = reports.find(({number}) => number === alert.number);
      return tip(`Report ${alert.number}: ${alert.status}`, report && explain(report), 'Click for what moved.');
    }
    return tip(`Samples ${whole(bin.from)} to ${whole(bin.to)}`, moment(bin.submittedAt),
      ...ids.map(id => share(bin, id) > 0 && `${label(id)}: ${percent(share(bin, id))}`),
      `Atypical: ${percent(strange(bin))}`);
  };
  return width => {
    const {legend, room} = legendOf([...ids.map(label), ...strips.map(({name}) => name), ATYPICAL], width);
    const line = {
      type: 'line', name: ATYPICAL, color: INK, symbol: 'none', silent: true, z: 5, lineStyle: {width: 1.8},
      data: bins.map(bin => [(bin.from - 1 + bin.to) / 2, strange(bin)]),
      markLine: {
        symbol: 'none', silent: true, label: {distance: 17, color: MUTED},
        lineStyle: {color: INK, type: 'dashed', width: 1},
        data: versionLines(versions, position => (width - 60) * (position - min) / (max - min)),
      },
    };
    const halo = {type: 'line', data: line.data, color: '#fff', symbol: 'none', silent: true, z: 4, lineStyle: {width: 4.5}};
    return {
      height: 300 + room,
      option: {
        legend: {
          ...legend, selectedMode: false,
          data: legend.data.map(name => (name === ATYPICAL ? {name, icon: 'path://M0 0h12v2h-12z'} : name)),
        },
        grid: {left: 44, right: 16, top: 36, bottom: room + 48},
        xAxis: valueAxis('Samples in order of submission', {
          min, max, minInterval: 1, splitLine: {show: false}, splitNumber: width > 600 ? 8 : 3,
          axisLabel: {showMaxLabel: false, showMinLabel: min === 0},
        }),
        yAxis: valueAxis('', {min: 0, max: 1, interval: 0.25, axisLabel: {formatter: percent}}),
        series: [...stacks, ...strips, halo, line],
        tooltip: {formatter},
      },
    };
  };
}
