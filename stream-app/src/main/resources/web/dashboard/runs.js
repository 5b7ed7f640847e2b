import {badge, button, el, notice} from '../shared/dom.js';
import {clusterLabel, counted, pValue, percent, whole} from '../shared/format.js';
import {runReport} from '../shared/run.js';
import {numberColumn, tableCard, textColumn} from '../shared/table.js';
import {CURRENT, ifAbsent} from './api.js';
import {Region} from './region.js';
import {href, link, sampleLink} from './route.js';

/** @param {any} run */
const controlWarning = ({runId, controlsLikeSamples}) => notice('warning',
  el('strong', {}, `In run ${runId}, a control looks like a real sample: `),
  controlsLikeSamples.slice(0, 5).map((id, at) => [at > 0 && ', ', sampleLink(id)]),
  '. Check for contamination or swapped labels.');

const NO_RUNS = 'No recent sample names its sequencing run. Give the run when you upload, or in the sample sheet.';
const RUNS_RECALLED = 10;

/** The verdict on the last of the runs, and any failure shortly before it. @param {any[]} runs oldest first */
export function latestRunState(runs) {
  const run = runs.at(-1);
  if (!run) {
    return notice('info', el('p', {}, el('strong', {}, 'No run to check. '), NO_RUNS));
  }
  const [kind, verdict] = {
    pass: ['good', 'passed'], warn: ['warning', 'needs a look'], fail: ['error', 'failed'],
  }[run.verdict] ?? ['info', 'has no report yet'];
  const failed = runs.slice(-RUNS_RECALLED, -1).filter(earlier => earlier.verdict === 'fail');
  return notice(kind,
    el('p', {}, el('strong', {}, `Run ${run.runId} ${verdict}. `), run.verdict && [
      run.reasons[0] ?? `${whole(run.flagged)} of ${counted(run.samples, 'sample')} ${run.flagged === 1 ? 'is' : 'are'} flagged.`,
      ' ', link({view: 'run', run: run.runId}, 'Read its report')]),
    failed.length > 0 && el('p', {}, 'Failed before it: ',
      failed.map(({runId}, at) => [at > 0 && ', ', link({view: 'run', run: runId}, runId)]), '.'));
}

/** @param {import('./route.js').Scene} scene @returns {import('./route.js').View} */
export function runsView({cohort}) {
  const label = id => clusterLabel(id, cohort.cluster(id).name);
  const body = new Region();
  const mix = (text, {clusters}) => el('div.mix', {role: 'img', title: text, 'aria-label': text},
    Object.entries(clusters).map(([id, count]) =>
      el('span', {style: {flexGrow: count, background: cohort.palette.colour(id)}})));
  const columns = [
    textColumn('Run', run => run.runId, run => link({view: 'samples', run}, run)),
    textColumn('Verdict', run => run.verdict ?? undefined,
      (verdict, {runId: run}) => el('a', {href: href({view: 'run', run}), 'aria-label': `Report of ${run}`}, badge(verdict), ' report')),
    numberColumn('Samples', run => run.samples),
    numberColumn('Flagged', run => run.flagged),
    numberColumn('Atypical', run => run.atypicalShare,
      (share, {standsOut}) => [standsOut && el('span.badge', {'data-status': 'drift'}, 'stands out'), ' ', percent(share)]),
    numberColumn('Median typicality', run => run.medianTypicality, pValue),
    numberColumn('Median reads', run => run.medianReads),
    textColumn('Clusters', run => Object.entries(run.clusters).map(([id, count]) => `${label(id)}: ${count}`).join(', '), mix),
  ];
  return {
    content: body.node,
    async update() {
      const {runs} = await cohort.get('runs', CURRENT);
      const ids = [...new Set(runs.flatMap(run => Object.keys(run.clusters)))];
      body.show([runs, ids.map(label)], () => (runs.length === 0 ? notice('info', NO_RUNS)
        : [runs.filter(run => run.controlsLikeSamples.length > 0).map(controlWarning), tableCard({
          title: 'Sequencing runs',
          note: ['Newest first. Shares and clusters are under the active model, and leave out controls.',
            el('span.inline.foot', {}, ids.map(id => cohort.palette.chip(id, cohort.cluster(id).name)))],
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
    async update({status}) {
      const report = await cohort.get(`runs/${encodeURIComponent(run)}`).catch(ifAbsent(missing => ({missing})));
      const clusters = cohort.clusters(report.modelVersion);
      body.show([report, clusters, status.activeVersion], () => (report.missing ? notice('info', report.missing) : [
        !report.current && notice('info', 'The run has changed since, and a new report is on its way.'),
        runReport(report, sampleLink, clusters, cohort.palette),
        report.modelVersion !== status.activeVersion && el('p.note', {}, `A verdict stands as it was given, under version ${report.modelVersion}. `,
          `The other views show these samples under version ${status.activeVersion}.`),
      ]));
    },
  };
}
