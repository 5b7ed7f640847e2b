import {badge, el, notice} from '../shared/dom.js';
import {clusterLabel, counted, moment, pValue, percent, taxonLabel, whole} from '../shared/format.js';
import {taxonName} from '../shared/model.js';
import {numberColumn, tableCard, textColumn} from '../shared/table.js';
import {Region} from './region.js';
import {href, link, sampleLink} from './route.js';

const REPORTS = 500;
const TESTS = {
  proportions: ['Cluster proportions', 'total variation'],
  typicality: ['Typicality', 'SD'],
  taxa: ['Taxa within clusters', 'log₂ fold'],
};
const moved = finding => finding.status !== 'stable';
const VERDICT = [
  numberColumn('Adjusted p', row => row.adjustedP, pValue),
  textColumn('Status', row => row.status, badge),
];

/** Reports of earlier releases have no shares. @param {any} report */
const withShares = ({taxa, shares}) => taxa.map((taxon, at) => ({...shares?.[at], ...taxon}));

const taxonMove = ({taxon, log2FoldChange, baselineShare, share}) => (share == null
  ? `${taxonLabel(taxon)} ${log2FoldChange > 0 ? 'rose' : 'fell'} against the rest.`
  : `${taxonLabel(taxon)} ${share > baselineShare ? 'rose' : 'fell'} from ${percent(baselineShare)} to ${percent(share)} of a sample.`);

/** A drift report in a few sentences. @param {any} report */
export function whatMoved(report) {
  // Samples that fit no cluster are counted in the nearest, which would then seem to grow.
  const manyMisfits = report.atypicalShare >= 0.1;
  return [
    report.namingChanged && 'The samples are named by another database than the baseline’s.',
    report.tests.some(test => test.name === 'typicality' && moved(test)) &&
      (manyMisfits ? `${percent(report.atypicalShare)} of samples fit no baseline cluster.`
        : 'Samples fit the baseline less well.'),
    ...report.clusters.filter(moved).slice(0, manyMisfits ? 0 : 2).map(({cluster, name, baselineShare, share}) =>
      `Cluster ${clusterLabel(cluster, name)} went from ${percent(baselineShare)} to ${percent(share)}.`),
    ...withShares(report).filter(moved).slice(0, 2).map(taxonMove),
    report.causeRun && `Run ${report.causeRun} alone accounts for it, which suggests an artefact of that run.`,
    moved(report) && report.changedSubjects?.length > 0 &&
      `${counted(report.changedSubjects.length, 'subject')} left their own normal range.`,
  ].filter(Boolean).join(' ') || (moved(report) ? 'No single cluster or taxon stands out.' : 'Nothing moved.');
}

/** @param {any[]} taxa */
function taxonShifts(taxa) {
  return tableCard({
    title: 'Taxa that moved most',
    note: 'Mean shares of a sample. A bloom was rare or unseen in the baseline. Other taxa are tested within their clusters, against the rest.',
  }, [
    textColumn('Taxon', row => row.taxon, (taxon, {bloom}) => [taxonName(taxon), bloom && ' (bloom)']),
    numberColumn('Baseline', row => row.baselineShare, percent),
    numberColumn('Now', row => row.share, percent),
    {...numberColumn('log2 fold change', row => row.log2FoldChange), exportOnly: true},
    ...VERDICT,
  ], taxa);
}

/** @param {any} report @param {import('../shared/palette.js').Palette} palette */
function reportDetail(report, palette) {
  return [
    el('div', {},
      el('h1', {}, `Drift report ${report.number} `, badge(report.status)),
      el('p.note', {}, `${report.basis ?? counted(report.samples, 'sample')}, `, sampleLink(report.firstSampleId), ' to ',
        sampleLink(report.lastSampleId), `, against the baseline of version ${report.baselineVersion}.`)),
    notice(moved(report) ? 'warning' : 'info', whatMoved(report), report.status === 'drift' &&
      [' If this is the new normal, ', link({view: 'models'}, 'reset the baseline'), '.']),
    report.notes?.length > 0 && notice('info', report.notes.join(' ')),
    report.tests.length > 0 && el('div.columns', {},
      el('div.stack', {},
        tableCard({title: 'Tests'}, [
          textColumn('Test', test => TESTS[test.name][0]),
          numberColumn('Effect', test => test.effect, (effect, test) =>
            [effect.toFixed(2), el('span.note', {}, ` ${TESTS[test.name][1]}`)]),
          ...VERDICT,
        ], report.tests.filter(test => !report.namingChanged || test.name !== 'taxa')),
        tableCard({title: 'Cluster shares'}, [
          textColumn('Cluster', row => row.cluster, (id, row) => palette.chip(id, row.name)),
          numberColumn('Baseline', row => row.baselineShare, percent),
          numberColumn('Now', row => row.share, percent),
          ...VERDICT,
        ], report.clusters)),
      el('div.stack', {},
        report.taxa.length > 0 && taxonShifts(withShares(report)),
        report.runs.length > 0 && tableCard({title: 'Runs in this window'}, [
          textColumn('Run', run => run.runId, run => link({view: 'samples', run}, run)),
          numberColumn('Samples', run => run.samples),
          numberColumn('Atypical', run => run.atypicalShare, percent),
          VERDICT[1],
          textColumn('Taxa', run => run.taxa.join(', '), (_, run) => el('span.inline', {}, run.taxa.map(taxonName))),
        ], report.runs),
        report.changedSubjects?.length > 0 && tableCard({
          title: 'Subjects outside their own range',
          note: 'How far each moved, as a multiple of how far it wandered within the baseline.',
        }, [
          textColumn('Subject', row => row.subjectId),
          numberColumn('Samples', row => row.samples),
          numberColumn('Multiple', row => row.multiple, multiple => multiple.toFixed(1)),
        ], report.changedSubjects))),
  ];
}

/** @param {import('./route.js').Scene} scene @returns {import('./route.js').View} */
export function driftView({cohort, route}) {
  const detail = new Region();
  const list = new Region();
  const wanted = Number(route.report);
  return {
    content: [detail.node, list.node],
    async update({status}) {
      const {reports} = await cohort.get('drift', {limit: REPORTS});
      const report = wanted > 0
        ? (await cohort.get('drift', {before: wanted + 1, limit: 1})).reports[0] : reports.at(-1);
      detail.show(report ?? status, () => (report ? reportDetail(report, cohort.palette)
        : notice('info', status.baselineVersion > 0
          ? `No drift report yet. One is made for every ${whole(status.driftWindow)} samples `
            + `after the baseline, and ${whole(status.driftPending)} of them have arrived.`
          : `There is no baseline yet. The cohort’s first ${whole(status.baselineSamples)} samples or so will become it, `
            + 'so send normal ones first.')));
      list.show(reports.at(-1)?.number, () => reports.length > 0 && tableCard({title: 'Drift reports', note: 'Newest first.'}, [
        textColumn('Report', row => row.number, number => el('a',
          {href: href({view: 'drift', report: number}), 'aria-current': number === report?.number && 'true'},
          `Report ${number}`)),
        VERDICT[1],
        textColumn('Time', row => row.createdAt, time => el('time', {}, moment(time))),
        textColumn('What moved', whatMoved, text => el('div.drivers', {}, text)),
        numberColumn('Baseline', row => row.baselineVersion, version => `v${version}`),
      ], [...reports].reverse()));
    },
  };
}
