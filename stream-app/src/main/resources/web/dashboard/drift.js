import {badge, el, notice} from '../shared/dom.js';
import {counted, moment, pValue, percent} from '../shared/format.js';
import {taxonName} from '../shared/model.js';
import {clusterColumns, numberColumn, tableCard, textColumn} from '../shared/table.js';
import {driftState, story} from './driftState.js';
import {Region} from './region.js';
import {href, link, sampleLink} from './route.js';

const REPORTS = 500;
const TESTS = {
  proportions: ['Cluster proportions', 'total variation'],
  typicality: ['Typicality', 'SD'],
  taxa: ['Taxa within clusters', 'log₂ fold'],
};
const VERDICT = [
  numberColumn('Adjusted p', row => row.adjustedP, pValue),
  textColumn('Status', row => row.status, badge),
];

/** Reports of earlier releases have no shares. @param {any} report */
const withShares = ({taxa, shares}) => taxa.map((taxon, at) => ({...shares?.[at], ...taxon}));



/** @param {any[]} taxa @param {any[]} verdict columns */
function taxonShifts(taxa, verdict) {
  return tableCard({
    title: 'Taxa that moved most',
    note: 'Mean shares of a sample. A bloom was rare or unseen in the baseline. Other taxa are tested within their clusters, against the rest.',
  }, [
    textColumn('Taxon', row => row.taxon, (taxon, {bloom}) => [taxonName(taxon), bloom && ' (bloom)']),
    numberColumn('Baseline', row => row.baselineShare, percent),
    numberColumn('Now', row => row.share, percent),
    {...numberColumn('log2 fold change', row => row.log2FoldChange), exportOnly: true},
    ...verdict,
  ], taxa);
}

/** @param {any} report @param {boolean} isState whether the page's first notice is about it @param {import('./api.js').Cohort} cohort */
function reportDetail(report, isState, cohort) {
  // With too few, a test that finds nothing has shown nothing.
  const verdict = report.finding === 'too_few' ? VERDICT.slice(0, 1) : VERDICT;
  return [
    el('div', {},
      el('h1', {}, `Drift report ${report.number} `, badge(report.finding)),
      el('p.note', {}, `${report.basis ?? counted(report.samples, 'sample')}, `, sampleLink(report.firstSampleId), ' to ',
        sampleLink(report.lastSampleId), `, against the baseline of version ${report.baselineVersion}.`)),
    !isState && notice('info', el('strong', {}, 'An earlier report. '), story(report, cohort),
      report.samplesGone && ' Its samples have since been deleted or replaced.'),
    report.notes?.length > 0 && !(isState && report.finding === 'too_few') && notice('info', report.notes.join(' ')),
    report.tests.length > 0 && el('div.columns', {},
      el('div.stack', {},
        tableCard({title: 'Tests'}, [
          textColumn('Test', test => TESTS[test.name][0]),
          numberColumn('Effect', test => test.effect, (effect, test) =>
            [effect.toFixed(2), el('span.note', {}, ` ${TESTS[test.name][1]}`)]),
          ...verdict,
        ], report.tests.filter(test => !report.namingChanged || test.name !== 'taxa')),
        tableCard({
          title: 'Cluster shares',
          note: [`Under version ${report.baselineVersion}, the baseline’s.`, report.manyMisfits &&
            ` The ${percent(report.atypicalShare)} of samples that fit no cluster are counted in the nearest, which so seems to grow.`],
        }, [
          ...clusterColumns('Cluster', ({cluster: id, name}) => ({id, name}), cohort.palette),
          numberColumn('Baseline', row => row.baselineShare, percent),
          numberColumn('Now', row => row.share, percent),
          ...verdict,
        ], report.clusters)),
      el('div.stack', {},
        report.taxa.length > 0 && taxonShifts(withShares(report), verdict),
        report.runs.length > 0 && tableCard({title: 'Runs in this window'}, [
          textColumn('Run', run => run.runId, run => link({view: 'run', run}, run)),
          numberColumn('Samples', run => run.samples),
          numberColumn('Atypical', run => run.atypicalShare, percent),
          ...verdict.slice(1),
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
      const latest = reports.at(-1);
      const isState = report?.number === latest?.number && status.driftStatus != null;
      detail.show([report, latest, status], () => [
        driftState(status, latest, cohort, status.driftState === 'drift' &&
          el('span.changes', {}, 'If this is the new normal, ', link({view: 'models'}, 'reset the baseline'), '.')),
        report && reportDetail(report, isState, cohort),
      ]);
      list.show([reports, cohort.clusters()], () => reports.length > 0 && tableCard({title: 'Drift reports', note: 'Newest first.'}, [
        textColumn('Report', row => row.number, number => el('a',
          {href: href({view: 'drift', report: number}), 'aria-current': number === report?.number && 'true'},
          `Report ${number}`)),
        textColumn('Status', row => row.finding, badge),
        textColumn('Time', row => row.createdAt, time => el('time', {}, moment(time))),
        textColumn('What moved', row => story(row, cohort), text => el('div.drivers', {}, text)),
        numberColumn('Baseline', row => row.baselineVersion, version => `v${version}`),
      ], [...reports].reverse()));
    },
  };
}
