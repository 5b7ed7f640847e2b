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

  /** @param {string} path @param {boolean} purges */
  async function carryOut(path, purges) {
    fill(outcome, notice('info', 'Deleting…'));
    const {done, what} = await cohort.delete(path, {purge: purges});
    fill(outcome, notice('info', done ? `Deleted ${what}.` : 'The deletion is stored, and will be carried out shortly.',
      purges && ' The history shows when the purge is complete.'));
    refresh();
  }

  async function preview() {
    if (kind.value !== 'cohort' && (id.value === '' || isDots(id.value))) {
      throw new Error(id.value === '' ? 'Give its id.' : 'A browser cannot send that id. Use “taxamix delete”.');
    }
    const path = kind.value === 'cohort' ? '' : `${kind.value}/${encodeURIComponent(id.value)}`;
    const purges = purge.checked;
    const {what, samples, sampleIds, purgeCost} = await cohort.delete(path, {dryRun: true});
    const confirm = button('Delete for good', () => reported(carryOut(path, purges)), {class: 'danger', disabled: true});
    const typed = el('input', {name: 'confirmation', autocomplete: 'off', oninput: () => {
      confirm.disabled = typed.value !== cohort.name;
    }});
    fill(outcome,
      notice('warning', el('strong', {}, `This deletes ${what}, and cannot be undone. `),
        sampleIds.slice(0, IDS_SHOWN).join(', '), samples > IDS_SHOWN && ` and ${samples - IDS_SHOWN} more`,
        purges && el('p', {}, purgeCost)),
      el('div.controls', {}, field(`Type “${cohort.name}” to confirm`, typed), confirm));
  }

  reset();
  return el('div.changes', {}, card({title: 'Delete', note: 'What is deleted leaves every answer, export and later refit.'},
    el('div.stack', {},
      el('div.controls', {}, field('What', kind), field('Its id', id),
        el('label.inline', {}, purge, 'Also purge Kafka’s topics'), button('Show what would go', () => reported(preview()))),
      outcome)));
}
