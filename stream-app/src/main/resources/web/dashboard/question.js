import {button, el, fill, notice} from '../shared/dom.js';
import {counted} from '../shared/format.js';

const IDS_SHOWN = 10;

/** Another file or sender may bring the same ids after the preview, and nobody was asked about those. */
const UNLESS_KNOWN = {ifKnown: 'refuse'};

/** @param {string[]} ids @param {number} [all] if there are more than those */
export const someOf = (ids, all = ids.length) =>
  ids.slice(0, IDS_SHOWN).join(', ') + (all > IDS_SHOWN ? ` and ${all - IDS_SHOWN} more` : '');

/**
 * Asks before an upload replaces counts or brings deleted samples back.
 * @param {Element} place @param {string} name of the file @param {any} preview
 * @returns {Promise<{ifKnown?: string} | null>} what to add to the upload, or null to drop it
 */
export function askBeforeUpload(place, name, {replacedIds, deletedIds}) {
  const replaces = replacedIds.length > 0;
  if (!replaces && deletedIds.length === 0) {
    return Promise.resolve(UNLESS_KNOWN);
  }
  return new Promise(answer => fill(place,
    notice('warning', el('strong', {}, `${name}: nothing has been stored yet.`),
      replaces && el('p', {}, `It would replace the counts of ${counted(replacedIds.length, 'sample')}: ${someOf(replacedIds)}. `,
        'If these are other specimens, give the run and keep both: each new one is then stored as ID.RUN.'),
      deletedIds.length > 0 && el('p', {}, `It would bring back ${counted(deletedIds.length, 'deleted sample')}: ${someOf(deletedIds)}. `,
        'To change facts alone, submit the sample sheet without a table.')),
    el('div.controls', {},
      button('Cancel', () => answer(null)),
      replaces && button('Keep both', () => answer({ifKnown: 'keep-both'})),
      button(replaces ? 'Replace' : 'Bring them back', () => answer(replaces ? {} : UNLESS_KNOWN), {class: 'danger'}))));
}
