import {card, el} from '../shared/dom.js';
import {counted, whole} from '../shared/format.js';
import {field} from './assignments.js';
import {Commands, outcomeOf} from './command.js';
import {baselineToCome} from './driftState.js';
import {Region} from './region.js';
import {link} from './route.js';

/** @param {string} word */
const shellWord = word => (/^[\w./:=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

/** @param {any} status absent before the first sample @param {number} minSamples */
function progress(status, minSamples) {
  const needed = status?.samplesNeeded ?? minSamples;
  const had = status?.windowSamples ?? 0;
  if (needed === 0 || status?.refitting) {
    return [el('h1', {}, status.refitError && !status.refitting ? 'No model yet' : 'Fitting the first model…'),
      el('p', {}, `${counted(status.receivedSamples, 'sample')} will be assigned as soon as there is one.`)];
  }
  return [
    el('h1', {}, status ? 'Waiting for more samples' : 'No samples yet'),
    el('p', {}, `The first model needs ${counted(needed, status ? 'more sample' : 'sample')}.`,
      status && ` Received so far: ${whole(status.receivedSamples)}.`),
    el('progress', {value: had, max: had + needed, 'aria-label': 'Samples towards the first model'}),
    status && el('p', {}, el('strong', {}, 'There is no baseline yet. '), baselineToCome(status)),
  ];
}

/** @param {import('./api.js').Cohort} cohort @param {Commands} commands */
export function importControls(cohort, commands) {
  const send = (body, query) => outcomeOf(cohort.post('models', body, query), 'The model is imported and pinned.');
  const file = el('input', {type: 'file', name: 'model'});
  file.addEventListener('change', () => file.files.length > 0 && commands.run(() => send(file.files[0])));
  return el('div.controls', {},
    commands.button('Classify by body site', () => send(undefined, {shipped: 'body-sites'})),
    field('Or import a model.json or a table of centroids', file));
}

/** What a cohort can do before its first refit. @param {boolean} canFit @param {import('./api.js').Cohort} cohort @param {Commands} commands */
const meanwhile = (canFit, cohort, commands) => el('div.changes', {},
  card({title: 'Use a model that is ready', note: 'It assigns every sample at once, and stays until you unpin it.'},
    el('div.stack', {}, importControls(cohort, commands),
      canFit && el('div.controls', {},
        commands.button('Look for clear types now', () => outcomeOf(cohort.post('refit'), 'A fit has been asked for.'))),
      commands.outcome)));

/**
 * What a cohort shows until it has a model.
 * @param {import('./route.js').Scene} scene
 * @returns {import('./route.js').View}
 */
export function welcomeView({cohort, refresh}) {
  const state = new Region();
  const choices = new Region();
  const commands = new Commands(refresh);
  const url = (location.origin + location.pathname).replace(/\/$/, '');
  return {
    content: [
      el('section.card', {}, el('div.prose', {}, state.node)),
      choices.node,
      card({title: 'Send data'}, el('div.stack', {},
        el('p', {}, 'Drop a count table on this page, or ', link({view: 'upload'}, 'choose a file'),
          '. From a terminal:'),
        el('pre', {}, `taxamix send counts.tsv ${shellWord(`--cohort=${cohort.name}`)} --url=${shellWord(url)}`),
        el('p', {}, 'Over HTTP:'),
        el('pre', {}, `curl --data-binary @counts.tsv ${shellWord(`${url}/api/v1/cohorts${cohort.path}/samples`)}`),
        el('p.note', {}, 'To look around without data of your own, run “taxamix demo”.'))),
    ],
    update({status, minSamples, leastOnRequest}) {
      state.show(status, () => progress(status, minSamples));
      const waits = status?.samplesNeeded !== 0 && !status?.refitting;
      const canFit = status?.windowSamples >= leastOnRequest;
      choices.show([waits, canFit], () => waits && meanwhile(canFit, cohort, commands));
    },
  };
}
