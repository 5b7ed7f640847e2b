import {button, card, el, fill, notice} from '../shared/dom.js';
import {isDots} from './api.js';
import {field} from './assignments.js';

const KINDS = [['samples', 'A sample'], ['subjects', 'A subject'], ['runs', 'A run'], ['cohort', 'The whole cohort']];
const IDS_SHOWN = 10;

/**
 * Deleting takes two steps: see what would go, then type the cohort's name.
 * @param {import('./route.js').Scene} scene
 */
export function deletionCard({cohort, route, refresh}) {
  const outcome = el('div.stack', {role: 'status', id: 'deletion'});
  const reset = () => {
    id.disabled = kind.value === 'cohort';
    fill(outcome);
  };
  const id = el('input', {name: 'id', value: route.id, oninput: reset});
  const kind = el('select', {name: 'kind', onchange: reset},
    KINDS.map(([value, text]) => el('option', {value, selected: value === route.kind}, text)));
  const purge = el('input', {type: 'checkbox', name: 'purge', onchange: reset});
  const reported = work => work.catch(({message}) => fill(outcome, notice('error', message)));

  /** @param {string} path @param {boolean} purges @param {string} expect stands for what the preview showed */
  async function carryOut(path, purges, expect) {
    fill(outcome, notice('info', 'Deleting…'));
    try {
      const {done, what} = await cohort.delete(path, {purge: purges, expect});
      fill(outcome, notice('info', done ? `Deleted ${what}.` : 'The deletion is stored. The history shows when it is done.',
        purges && ' The history shows when the purge is complete.'));
      refresh();
    } catch (failure) {
      if (failure.status !== 409) {
        throw failure;
      }
      await ask(path, purges, notice('error', 'The cohort has changed since you looked. Nothing was deleted.'));
    }
  }

  async function preview() {
    if (kind.value !== 'cohort' && (id.value === '' || isDots(id.value))) {
      throw new Error(id.value === '' ? 'Give its id.' : 'A browser cannot send that id. Use “taxamix delete”.');
    }
    await ask(kind.value === 'cohort' ? '' : `${kind.value}/${encodeURIComponent(id.value)}`, purge.checked);
  }

  /** @param {string} path @param {boolean} purges @param {Node} [preface] */
  async function ask(path, purges, preface) {
    const {what, samples, sampleIds, purgeCost, expect, unreadNote} = await cohort.delete(path, {dryRun: true});
    const confirm = button('Delete for good', () => reported(carryOut(path, purges, expect)), {class: 'danger', disabled: true});
    const typed = el('input', {name: 'confirmation', autocomplete: 'off', oninput: () => {
      confirm.disabled = typed.value !== cohort.name;
    }});
    fill(outcome, preface,
      notice('warning', el('strong', {}, `This deletes ${what}, and cannot be undone. `),
        sampleIds.slice(0, IDS_SHOWN).join(', '), samples > IDS_SHOWN && ` and ${samples - IDS_SHOWN} more`,
        unreadNote && el('p', {}, unreadNote), purges && el('p', {}, purgeCost)),
      el('div.controls', {}, field(`Type “${cohort.name}” to confirm`, typed), confirm));
  }

  reset();
  return el('div.changes', {}, card({title: 'Delete', note: 'What is deleted leaves every answer, export and later refit.'},
    el('div.stack', {},
      el('div.controls', {}, field('What', kind), field('Its id', id),
        el('label.inline', {}, purge, 'Also purge Kafka’s topics'), button('Show what would go', () => reported(preview()))),
      outcome)));
}
