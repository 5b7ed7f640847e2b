import {card, el, notice} from '../shared/dom.js';
import {counted, moment, taxonLabel, whole} from '../shared/format.js';
import {numberColumn, tableCard, textColumn} from '../shared/table.js';
import {request} from './api.js';
import {deletionCard} from './deletion.js';
import {Region} from './region.js';
import {link} from './route.js';

const EXPORTS = [
  ['Assignments', 'assignments'], ['Counts', 'counts'], ['Sample sheet', 'metadata'],
  ['Replaced counts', 'counts?replaced=true'],
  ['Assignments for QIIME 2', 'assignments?format=qiime2'], ['Assignments for MultiQC', 'assignments?format=multiqc'],
];

/** How many samples stay out of refits and drift tests, and why. @param {any} status */
export function setAsideNotices({setAside: {control, excluded, unmatched}}) {
  const reasons = [control > 0 && counted(control, 'control'), excluded > 0 && counted(excluded, 'excluded sample')];
  return [
    control + excluded > 0 && notice('info', `Kept out of refits and drift tests: ${reasons.filter(Boolean).join(' and ')}.`),
    unmatched > 0 && notice('warning',
      el('strong', {}, `Kept out of refits and drift tests: ${counted(unmatched, 'unmatched sample')}. `),
      'Most of their reads are in taxa that the model never saw. Another database’s genera are translated, ',
      'but sequence ids and higher ranks cannot be: send such samples again with a taxonomy. ',
      link({view: 'samples', status: 'unmatched'}, 'See them')),
  ];
}

/** The databases behind the samples, where there is more than one. @param {any[]} namings */
function namingsCard(namings) {
  return namings.length > 1 && tableCard({
    title: 'Namings', note: 'The databases that named the latest samples. The model meets each on the genera that both express.',
  }, [
    textColumn('Looks like', row => row.name),
    numberColumn('Samples', row => row.samples),
    textColumn('Largest taxa with no match', row => row.unmatched.slice(0, 5).map(({taxon}) => taxonLabel(taxon)).join(', ')),
  ], namings);
}

/** @param {import('./route.js').Scene} scene @returns {import('./route.js').View} */
export function recordView(scene) {
  const {cohort} = scene;
  const exports = new Region();
  const logs = new Region();
  const deletion = deletionCard(scene);
  const list = (head, none, columns, rows) =>
    (rows.length === 0 ? card(head, el('p.note', {}, none)) : tableCard({...head, most: 50}, columns, rows));
  const when = textColumn('When', row => row.at, moment);
  return {
    content: [exports.node, logs.node, deletion],
    async update({status}) {
      // A cohort that never was has no history; a deleted one keeps it.
      const orNone = none => failure => (failure.status === 404 ? none : Promise.reject(failure));
      const [{history}, {rejected}, {namings}] = await Promise.all([
        cohort.get('history').catch(orNone({history: []})), cohort.get('rejected'),
        status ? request(cohort.path).catch(orNone({namings: []})) : {namings: []}]);
      exports.show([status?.keptSamples, status?.setAside, status?.activeVersion > 0, namings], () => (status ? [
        setAsideNotices(status),
        namingsCard(namings),
        card({title: 'Export', note: `All ${whole(status.keptSamples)} kept samples, as TSV.`},
          el('div.controls', {}, EXPORTS.filter(([, route]) => status.activeVersion > 0 || !route.startsWith('assignments'))
            .map(([text, route]) => el('a', {href: `api/v1/cohorts${cohort.path}/export/${route}`, download: true}, text)))),
      ] : notice('info', `There is no cohort ${cohort.name}.`)));
      logs.show([history, rejected], () => [
        list({title: 'History', note: 'What was done on request, the newest first.'}, 'Nothing yet.',
          [when, textColumn('What', row => row.detail),
            textColumn('Purge', row => [row.purge, row.purgeNote].filter(Boolean).join('. '))], history),
        list({title: 'Rejected', note: 'Also records that name no known cohort.'}, 'Nothing was rejected.',
          [when, textColumn('Sample', row => row.sampleId), textColumn('Reason', row => row.reason)], rejected),
      ]);
    },
  };
}
