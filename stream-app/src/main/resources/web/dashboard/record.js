import {card, el, notice} from '../shared/dom.js';
import {counted, moment, whole} from '../shared/format.js';
import {tableCard, textColumn} from '../shared/table.js';
import {ifAbsent, request} from './api.js';
import {deletionCard} from './deletion.js';
import {namingsCard, unmatchedNotice} from './namings.js';
import {Region} from './region.js';

const EXPORTS = [
  ['Assignments', 'assignments'], ['Counts', 'counts'], ['Sample sheet', 'metadata'],
  ['Replaced counts', 'counts?replaced=true'],
  ['Assignments for QIIME 2', 'assignments?format=qiime2'], ['Assignments for MultiQC', 'assignments?format=multiqc'],
];

/** How many samples stay out of refits and drift tests, and why. @param {any} status */
export function setAsideNotice({setAside: {control, excluded}}) {
  const reasons = [control > 0 && counted(control, 'control'), excluded > 0 && counted(excluded, 'excluded sample')];
  return control + excluded > 0 && notice('info', `Kept out of refits and drift tests: ${reasons.filter(Boolean).join(' and ')}.`);
}

/** @param {import('./route.js').Scene} scene @returns {import('./route.js').View} */
export function recordView(scene) {
  const {cohort} = scene;
  const exports = new Region();
  const logs = new Region();
  const deletion = deletionCard(scene);
  const list = (head, none, columns, rows) =>
    (rows.length === 0 ? card(head, el('p.note', {}, none)) : tableCard({...head, most: 50}, columns, rows));
  const when = textColumn('When', row => row.at, time => el('time', {}, moment(time)));
  return {
    content: [exports.node, deletion.node, logs.node],
    async update({status}) {
      // A cohort that never was has no history; a deleted one keeps it.
      const [{history}, {rejected}, {namings}] = await Promise.all([
        cohort.get('history').catch(ifAbsent(() => ({history: []}))), cohort.get('rejected'),
        status ? request(cohort.path).catch(ifAbsent(() => ({namings: []}))) : {namings: []}]);
      exports.show([status?.keptSamples, status?.setAside, status?.activeVersion > 0, namings], () => (status ? [
        setAsideNotice(status),
        unmatchedNotice(status),
        namingsCard(namings),
        card({title: 'Export', note: `All ${whole(status.keptSamples)} kept samples, as TSV.`},
          el('div.controls', {}, EXPORTS.filter(([, route]) => status.activeVersion > 0 || !route.startsWith('assignments'))
            .map(([text, route]) => el('a', {href: `api/v1/cohorts${cohort.path}/export/${route}`, download: true}, text)))),
      ] : notice('info', `There is no cohort ${cohort.name}.`)));
      deletion.update(history);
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
