import {badge, button, el, notice} from '../shared/dom.js';
import {pValue, percent} from '../shared/format.js';
import {runReport} from '../shared/run.js';
import {numberColumn, tableCard, textColumn} from '../shared/table.js';
import {CURRENT} from './api.js';
import {Region} from './region.js';
import {href, link, sampleLink} from './route.js';

/** @param {any} run */
const controlWarning = ({runId, controlsLikeSamples}) => notice('warning',
  el('strong', {}, `In run ${runId}, a control looks like a real sample: `),
  controlsLikeSamples.slice(0, 5).map((id, at) => [at > 0 && ', ', sampleLink(id)]),
  '. Check for contamination or swapped labels.');

/** @param {import('./route.js').Scene} scene @returns {import('./route.js').View} */
export function runsView({cohort}) {
  const body = new Region();
  const mix = (text, {clusters}) => el('div.mix', {role: 'img', title: text, 'aria-label': text},
    Object.entries(clusters).map(([id, count]) =>
      el('span', {style: {flexGrow: count, background: cohort.palette.colour(id)}})));
  const columns = [
    textColumn('Run', run => run.runId, run => link({view: 'samples', run}, run)),
    textColumn('Verdict', run => run.verdict ?? undefined,
      (verdict, {runId: run}) => el('a', {href: href({view: 'run', run}), 'aria-label': `Report of ${run}`}, badge(verdict), ' report')),
    textColumn('Stands out', run => run.standsOut,
      odd => (odd ? el('span.badge', {'data-status': 'drift'}, 'stands out') : '')),
    numberColumn('Samples', run => run.samples),
    numberColumn('Atypical', run => run.atypicalShare, percent),
    numberColumn('Median typicality', run => run.medianTypicality, pValue),
    numberColumn('Median reads', run => run.medianReads),
    textColumn('Clusters', run => Object.entries(run.clusters).map(entry => entry.join(': ')).join(', '), mix),
  ];
  return {
    content: body.node,
    async update({models}) {
      const {runs} = await cohort.get('runs', CURRENT);
      const names = new Map(models.flatMap(model => model.clusters).map(({id, name}) => [id, name]));
      const ids = [...new Set(runs.flatMap(run => Object.keys(run.clusters)))];
      body.show([runs, [...names]], () => (runs.length === 0
        ? notice('info', 'No recent sample names its sequencing run. Send a sample sheet with '
          + '“taxamix send --metadata”, or give each JSON sample a runId.')
        : [runs.filter(run => run.controlsLikeSamples.length > 0).map(controlWarning), tableCard({
          title: 'Sequencing runs',
          note: ['Newest first. A run stands out when far more of its samples are atypical than chance allows.',
            el('span.inline.foot', {}, ids.map(id => cohort.palette.chip(id, names.get(id))))],
        }, columns, [...runs].reverse())]));
    },
  };
}

/** @param {import('./route.js').Scene} scene @returns {import('./route.js').View} */
export function runView({cohort, route: {run = ''}}) {
  const body = new Region();
  return {
    content: [
      el('div.heading', {}, link({view: 'runs'}, 'All runs'),
        el('div.tools', {}, link({view: 'samples', run}, 'Its samples'), button('Print', () => print()))),
      body.node,
    ],
    async update() {
      const report = await cohort.get(`runs/${encodeURIComponent(run)}`).catch(failure => {
        if (failure.status !== 404) {
          throw failure;
        }
        return {missing: failure.message};
      });
      body.show(report, () => (report.missing ? notice('info', report.missing) : [
        !report.current && notice('info', 'The run has changed since, and a new report is on its way.'),
        runReport(report, sampleLink),
      ]));
    },
  };
}
