import {largest, shareAxis} from '../shared/abundance.js';
import {INK, chartCard, labelRoom, legendOf, rowAxis, tip} from '../shared/chart.js';
import {badge, card, el, notice, tiles} from '../shared/dom.js';
import {clusterLabel, countOf, isoDate, moment, pValue, percent, plainNumber, taxonLabel, whole} from '../shared/format.js';
import {clusterColumns, numberColumn, saveTsv, tableCard, textColumn, tsvButton} from '../shared/table.js';
import {CURRENT, ifAbsent, isDots} from './api.js';
import {confidence, roleOf} from './assignments.js';
import {Region} from './region.js';
import {link, sampleLink} from './route.js';

const DOUBTS = {
  ambiguous: 'No cluster has a probability of 0.8, so this sample lies between clusters.',
  atypical: 'This sample is unlike every cluster. The one shown is only the nearest.',
  low_depth: 'This sample has too few reads for its cluster to be trusted.',
  unmatched: 'Most reads are in taxa that the model never saw. Check the rank and the taxonomy database.',
};

const VERDICTS = {warn: 'Its checks give a warning. ', fail: 'It fails its checks. '};

/** @param {import('./api.js').Cohort} cohort @param {string} id @param {Record<string, string>} view */
async function findSample(cohort, id, view) {
  const found = isDots(id) && (await cohort.get('assignments', {...view, q: id, limit: 5000}))
    .assignments.find(({sampleId}) => sampleId === id);
  return found || cohort.get(`assignments/${encodeURIComponent(id)}`, view);
}

/** @param {any} first @param {any} current @param {import('./api.js').Cohort} cohort */
function bothAssignments(first, current, cohort) {
  return tableCard({title: 'First and current assignment', note: 'The first was given on arrival, and never changes.'}, [
    textColumn('Assignment', row => (row === first ? 'First' : 'Current')),
    ...clusterColumns('Cluster', row => ({name: row.clusterName, ...cohort.cluster(row.cluster, row.modelVersion)}), cohort.palette),
    textColumn('Status', row => row.status, badge),
    numberColumn('Probability', row => row.probability, (_, row) => confidence(row)),
    numberColumn('Model', row => row.modelVersion, version => link({view: 'clusters', version}, `v${version}`)),
  ], [first, current]);
}

/** @param {any} sample @param {import('../shared/types.js').Model} model @param {string} colour */
function composition(sample, {taxa, clusters}, colour) {
  const sides = [
    ['This sample', sample.panelShares, INK],
    ['Mean of its cluster', clusters.find(({id}) => id === sample.cluster).composition, colour],
  ];
  const peaks = taxa.map((_, t) => Math.max(sides[0][1][t], sides[1][1][t]));
  const rows = largest(peaks, 21);
  const labels = rows.map(t => taxonLabel(taxa[t]));
  const columns = [textColumn('Taxon', t => taxa[t]),
    ...sides.map(([name, shares]) => numberColumn(name, t => shares[t]))];
  const title = 'Composition';
  return chartCard({
    title, note: 'The main taxa, beside those of its cluster.',
    tools: tsvButton(title, () => saveTsv(title, columns, [...taxa.keys()])),
  }, width => {
    const {legend, room} = legendOf(sides.map(([name]) => name), width);
    const left = labelRoom(labels, width);
    return {
      height: rows.length * 28 + room + 52,
      option: {
        legend, grid: {left, right: 20, top: 4, bottom: room + 48},
        xAxis: shareAxis(peaks[rows[0]], 'Reads'), yAxis: rowAxis(labels, left),
        series: sides.map(([name, shares, color]) =>
          ({type: 'bar', name, color, barGap: '10%', data: rows.map(t => Math.sqrt(shares[t]))})),
        tooltip: {
          formatter: ({dataIndex}) => tip(taxa[rows[dataIndex]],
            ...sides.map(([name, shares]) => `${name}: ${percent(shares[rows[dataIndex]])}`)),
        },
      },
    };
  });
}

/** @param {any} sample */
function details(sample) {
  const facts = [
    ['Subject', sample.subjectId],
    ['Run', sample.runId && link({view: 'run', run: sample.runId}, sample.runId)],
    ['Collected', sample.collectedAt?.slice(0, 10)],
    ['Submitted', moment(sample.submittedAt)],
    ...Object.entries(sample.metadata ?? {}),
  ].filter(([, value]) => value);
  const removal = el('span.changes', {}, link({view: 'record', kind: 'samples', id: sample.sampleId}, 'Delete…'));
  return card({title: 'Details', tools: removal},
    el('dl.facts', {}, facts.map(([name, value]) => [el('dt', {}, name), el('dd', {}, value)])));
}

/** @param {any} sample @param {{path: any[], clock: string, times: number[]}} subject @param {import('../shared/palette.js').Palette} palette */
function subjectPath(sample, {path, clock, times}, palette) {
  const when = time => (clock === 'date' ? isoDate(time) : `${clock} ${plainNumber(time)}`);
  return card({title: `Path of ${sample.subjectId}`, note: `The subject’s samples by ${clock === 'date' ? 'collection date' : clock}.`},
    el('ol.path', {}, path.map((step, at) => el('li', {
      style: {borderColor: palette.colour(step.cluster)},
      'aria-current': step.sampleId === sample.sampleId && 'step',
    },
    el('span.note', {}, times[at] == null ? 'undated' : when(times[at])),
    sampleLink(step.sampleId),
    el('span', {}, clusterLabel(step.cluster, step.clusterName), ' ', step.status !== 'ok' && badge(step.status))))));
}

/** @param {import('./route.js').Scene} scene @returns {import('./route.js').View} */
export function sampleView({cohort, route: {sample: id = ''}}) {
  const {palette} = cohort;
  const body = new Region();
  const subject = new Region();
  return {
    content: [el('div.heading', {}, el('h1', {}, id), link({view: 'samples'}, 'All samples')), body.node, subject.node],
    async update({status}) {
      const {sample, first, missing} = await findSample(cohort, id, CURRENT)
        .then(async current => ({sample: current, first: await findSample(cohort, id, {})}))
        .catch(ifAbsent(detail => ({missing: detail})));
      if (missing) {
        body.show(missing, () => notice('warning', status ? missing : 'This sample’s cohort has been deleted, or never was.'));
        subject.show(null, () => null);
        return;
      }
      const model = await cohort.model(sample.modelVersion);
      const chance = cluster => countOf(sample.probabilities, cluster.id);
      body.show([sample, first, status?.clusterNames], () => [
        tiles([
          ['Cluster', palette.chip(sample.cluster, sample.clusterName)],
          ['Probability', confidence(sample), badge(sample.status)],
          sample.similarity == null
            ? ['Typicality', pValue(sample.typicality), 'small means unlike every cluster']
            : ['Similarity', sample.similarity.toFixed(3), `to a centroid of ${sample.parent}; 1 is equal`],
          ['Reads', whole(sample.reads), `${percent(sample.matchedShare)} in known taxa`],
        ]),
        (DOUBTS[sample.status] || sample.reason) && notice(sample.verdict === 'fail' ? 'error' : 'warning',
          VERDICTS[sample.verdict] && el('strong', {}, VERDICTS[sample.verdict]), sample.reason, ' ', DOUBTS[sample.status]),
        sample.naming === 'translated' && sample.status !== 'unmatched'
          && notice('info', 'Its names were translated: it was scored on the taxa that its database and the model both express.'),
        sample.offTargetShare >= 0.01 && notice('info', `${percent(sample.offTargetShare)} of its reads are off target, and were ignored.`),
        roleOf(sample) && notice('info', `Its role is “${roleOf(sample)}”, so it stays out of refits and drift tests.`),
        bothAssignments(first, sample, cohort),
        el('div.columns', {}, composition(sample, model, palette.colour(sample.cluster)),
          el('div.stack', {}, !['low_depth', 'unmatched'].includes(sample.status) && tableCard({title: 'Cluster probabilities'}, [
            ...clusterColumns('Cluster', cluster => cluster, palette),
            numberColumn('Probability', chance, percent),
          ], [...model.clusters].sort((a, b) => chance(b) - chance(a))), details(sample))),
      ]);
      const visits = sample.subjectId && !isDots(sample.subjectId) &&
        await cohort.get(`subjects/${encodeURIComponent(sample.subjectId)}`, CURRENT);
      subject.show(visits, () => visits && subjectPath(sample, visits, palette));
    },
  };
}
