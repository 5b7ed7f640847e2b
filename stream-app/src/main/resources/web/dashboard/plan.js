import {button, card, el, notice} from '../shared/dom.js';
import {counted} from '../shared/format.js';
import {baselineToCome} from './driftState.js';
import {cautions, effects, noteList, rejections} from './receipt.js';

/**
 * What the service says that a transfer would do.
 * @typedef {{transfer: import('./transfer.js').Transfer, preview?: any, failure?: Error}} Step
 */

/** @param {Step} step */
export const canGo = ({preview}) => preview != null && !preview.refusal;

/** @param {Step} step @param {(file: File) => void} asSheet */
function stepNotices({transfer: {file}, preview, failure}, asSheet) {
  const refused = (...why) => notice('error', el('strong', {}, `${file.name} was not accepted. `), why);
  if (failure || (preview.refusal && preview.sharesTaxa)) {
    return refused(failure?.message ?? preview.refusal);
  }
  if (preview.refusal) {
    return [
      refused(`It shares no taxon with the cohort, and would replace the counts of ${counted(preview.replacedIds.length, 'sample')}. `,
        'If these really are counts, use “taxamix send --if-known replace”.'),
      el('div.controls', {}, button('Take it as a sample sheet', () => asSheet(file))),
    ];
  }
  return [
    notice(preview.corrected > 0 ? 'warning' : 'info', el('strong', {}, `${file.name}: `),
      `${counted(preview.accepted, 'sample')}, of which ${effects(preview)}.`, noteList(preview)),
    cautions(preview),
    rejections(preview),
  ];
}

/** @param {Step[]} steps @param {string} cohort @param {any} status absent for a new cohort @param {(file: File) => void} asSheet */
export function planCard(steps, cohort, status, asSheet) {
  const adds = steps.some(step => canGo(step) && step.preview.new > 0);
  return card({title: 'What Submit would do', note: 'Nothing has been stored yet.'}, el('div.stack', {},
    steps.map(step => stepNotices(step, asSheet)),
    adds && !status && notice('info', `This will create the cohort ${cohort}. Its first samples become the baseline for drift, so send normal ones first.`),
    adds && status?.driftState === 'no_baseline' && notice('warning',
      el('strong', {}, 'There is no baseline yet, so these samples will be part of it. '), baselineToCome(status))));
}
