import {el, notice} from '../shared/dom.js';
import {counted, whole} from '../shared/format.js';
import {tableCard, textColumn} from '../shared/table.js';
import {assignmentColumns} from './assignments.js';
import {someOf} from './question.js';
import {link} from './route.js';

// What an upload did. Its preview has the same fields, and is told in the same words.

/** @param {any} answer */
export const effects = answer => [['new', 'new'], ['unchanged', 'unchanged'], ['updated', 'updated'], ['corrected', 'replaced']]
  .map(([kind, word]) => `${whole(answer[kind])} ${word}`).join(', ');

/** @param {any} answer */
export const noteList = ({notes}) => notes.length > 0 && el('ul', {}, notes.map(note => el('li', {}, note)));

/** @param {any} answer */
export const cautions = ({unknownIds = [], lostFacts}) => [
  unknownIds.length > 0 && notice('warning', `The cohort does not have ${counted(unknownIds.length, 'sample')} `
    + `of the sheet, and a sheet creates none: ${someOf(unknownIds)}.`),
  lostFacts > 0 && notice('warning', `New counts replace the whole sample, and ${whole(lostFacts)} come `
    + 'without facts that they had. Submit them with their sample sheet.'),
];

/** @param {any} answer */
export const rejections = ({rejected}) => rejected.length > 0 && tableCard({title: 'Rejected samples', most: 20},
  [textColumn('Sample', row => row.sampleId), textColumn('Reason', row => row.reason)], rejected);

/** @param {File} file @param {any} answer of `samples` or `score` @param {import('./api.js').Cohort} cohort */
export function receipt(file, answer, cohort) {
  const stored = answer.accepted != null;
  const to = route => ({cohort: cohort.name, ...route});
  const waiting = answer.pending?.length > 0 && (answer.waitingForModel
    ? [' They wait for the cohort’s first model. ', link(to({view: 'overview'}), 'See its progress')]
    : [` ${counted(answer.pending.length, 'sample')} will be scored shortly. `, link(to({view: 'samples'}), 'See the samples')]);
  const runs = stored ? [...new Set(answer.assignments.map(({runId}) => runId).filter(Boolean))] : [];
  return [
    notice(stored ? 'good' : 'info', el('strong', {}, `${file.name}: `),
      stored ? `${counted(answer.accepted, 'sample')} submitted to ${cohort.name} and stored: ${effects(answer)}.`
        : `${counted(answer.assignments.length, 'sample')} classified by version ${answer.modelVersion}. Nothing was stored.`,
      waiting,
      runs.length > 0 && [' ', runs.length === 1 ? link(to({view: 'run', run: runs[0]}), 'See the run’s verdict')
        : link(to({view: 'runs'}), 'See the runs’ verdicts')],
      noteList(answer)),
    answer.createdCohort && notice(answer.similarCohort ? 'warning' : 'info', `This created the cohort ${cohort.name}.`,
      answer.similarCohort && [` There is already one named ${answer.similarCohort}. If you meant that, `,
        link(to({view: 'record', kind: 'cohort'}), 'delete the new one'), '.']),
    Object.keys(answer.renamed ?? {}).length > 0 && notice('info', `Kept beside known ids: ${someOf(Object.values(answer.renamed))}.`),
    cautions(answer),
    rejections(answer),
    answer.assignments.length > 0 && tableCard({title: 'Results'},
      assignmentColumns(answer.assignments, cohort.palette,
        stored ? sample => link(to({view: 'sample', sample}), sample) : undefined),
      answer.assignments),
  ];
}

/** Without an answer of the service's own, it is not known how far a request came. @param {File} file @param {any} failure @param {boolean} stores */
export const failureNotice = (file, {status, message}, stores) => notice('error',
  stores && (status === 0 || status >= 500)
    ? [el('strong', {}, `It is not known whether ${file.name} was stored. `), message, ' Submitting it again is safe.']
    : [el('strong', {}, `${file.name} was not accepted. `), message]);
