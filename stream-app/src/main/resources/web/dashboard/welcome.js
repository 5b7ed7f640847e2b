import {button, card, el, fill, notice} from '../shared/dom.js';
import {counted, whole} from '../shared/format.js';
import {field} from './assignments.js';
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
  ];
}

/** As in the service's CohortSettings. */
const LEAST_ON_REQUEST = 15;

/** What a cohort can do before its first refit. @param {any} status @param {import('./api.js').Cohort} cohort @param {() => void} refresh */
function meanwhile(status, cohort, refresh) {
  const problem = el('div.stack');
  const command = (route, body, query) => cohort.post(route, body, query)
    .then(refresh, ({message}) => fill(problem, notice('error', message)));
  const file = el('input', {type: 'file', name: 'model'});
  file.addEventListener('change', () => file.files.length > 0 && command('models', file.files[0]));
  return card({title: 'Meanwhile', note: 'An imported model assigns every sample at once, and stays until you unpin it.'},
    el('div.controls.changes', {},
      button('Classify by body site', () => command('models', undefined, {shipped: 'body-sites'})),
      status?.windowSamples >= LEAST_ON_REQUEST && button('Look for clear types now', () => command('refit')),
      field('Or import a model.json or a table of centroids', file)),
    problem);
}

/**
 * What a cohort shows until it has a model.
 * @param {import('./route.js').Scene} scene
 * @returns {import('./route.js').View}
 */
export function welcomeView({cohort, refresh}) {
  const state = new Region();
  const choices = new Region();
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
    update({status, minSamples}) {
      state.show(status, () => progress(status, minSamples));
      const waits = status?.samplesNeeded !== 0 && !status?.refitting;
      choices.show([waits, status?.windowSamples >= LEAST_ON_REQUEST], () => waits && meanwhile(status, cohort, refresh));
    },
  };
}
