import {button, card, el, fill, notice} from '../shared/dom.js';
import {isDots} from './api.js';
import {field} from './assignments.js';
import {someOf} from './question.js';

const KINDS = [['samples', 'A sample'], ['subjects', 'A subject'], ['runs', 'A run'], ['cohort', 'The whole cohort']];

/**
 * Deleting takes two steps: see what would go, then type the cohort's name.
 * @param {import('./route.js').Scene} scene
 */
export function deletionCard({cohort, route, refresh}) {
  const outcome = el('div.stack', {role: 'status', id: 'deletion'});
  /** The deletion that is being followed in the history. */
  let followed;
  const reset = () => {
    followed = undefined;
    id.disabled = kind.value === 'cohort';
    fill(outcome);
  };
  const id = el('input', {name: 'id', value: route.id, oninput: reset});
  const kind = el('select', {name: 'kind', onchange: reset},
    KINDS.map(([value, text]) => el('option', {value, selected: value === route.kind}, text)));
  const purge = el('input', {type: 'checkbox', name: 'purge', onchange: reset});
  const reported = work => work.catch(({message}) => fill(outcome, notice('error', message)));

  /** @param {boolean} done @param {any} [entry] of the history */
  function tell(done, entry) {
    const purged = entry?.purge === 'complete';
    const text = [done ? `Deleted ${followed.what}.` : 'The deletion is stored, and under way.',
      followed.purges && (purged ? 'The purge is complete.' : entry?.purgeRefused ? 'The purge was refused.' : 'The purge is under way.'),
      entry?.purgeNote].filter(Boolean).join(' ');
    if (outcome.textContent !== text) {
      fill(outcome, notice(entry?.purgeRefused ? 'warning' : 'info', text));
    }
  }

  /** @param {string} path @param {boolean} purges @param {string} expect stands for what the preview showed */
  async function carryOut(path, purges, expect) {
    fill(outcome, notice('info', 'Deleting…'));
    try {
      const {id: entry, done, what} = await cohort.delete(path, {purge: purges, expect});
      followed = {entry, what, purges};
      tell(done);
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
    followed = undefined;
    const {what, samples, sampleIds, purgeCost, expect, unreadNote} = await cohort.delete(path, {dryRun: true});
    const confirm = button('Delete for good', () => reported(carryOut(path, purges, expect)), {class: 'danger', disabled: true});
    const typed = el('input', {name: 'confirmation', autocomplete: 'off', oninput: () => {
      confirm.disabled = typed.value !== cohort.name;
    }});
    fill(outcome, preface,
      notice('warning', el('strong', {}, `This deletes ${what}, and cannot be undone. `),
        someOf(sampleIds, samples),
        unreadNote && el('p', {}, unreadNote), purges && el('p', {}, purgeCost)),
      el('div.controls', {}, field(`Type “${cohort.name}” to confirm`, typed), confirm));
  }

  reset();
  const node = el('div.changes', {}, card({title: 'Delete', note: 'What is deleted leaves every answer, export and later refit.'},
    el('div.stack', {},
      el('div.controls', {}, field('What', kind), field('Its id', id),
        el('label.inline', {}, purge, 'Also purge Kafka’s topics'), button('Show what would go', () => reported(preview()))),
      outcome)));
  return {
    node,
    /** @param {any[]} history */
    update(history) {
      const entry = followed && history.find(one => one.id === followed.entry);
      if (entry) {
        tell(true, entry);
      }
    },
  };
}
