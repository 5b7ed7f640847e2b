import {card, el} from '../shared/dom.js';
import {counted, whole} from '../shared/format.js';
import {Region} from './region.js';
import {link} from './route.js';

/** @param {string} word */
const shellWord = word => (/^[\w./:=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

/** @param {any} status absent before the first sample @param {number} minSamples */
function progress(status, minSamples) {
  const needed = status?.samplesNeeded ?? minSamples;
  const had = status?.windowSamples ?? 0;
  if (needed === 0) {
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

/**
 * What a cohort shows until it has a model.
 * @param {import('./route.js').Scene} scene
 * @returns {import('./route.js').View}
 */
export function welcomeView({cohort}) {
  const state = new Region();
  const url = (location.origin + location.pathname).replace(/\/$/, '');
  return {
    content: [
      el('section.card', {}, el('div.prose', {}, state.node)),
      card({title: 'Send data'}, el('div.stack', {},
        el('p', {}, 'Drop a count table on this page, or ', link({view: 'upload'}, 'choose a file'),
          '. From a terminal:'),
        el('pre', {}, `taxamix send counts.tsv ${shellWord(`--cohort=${cohort.name}`)} --url=${shellWord(url)}`),
        el('p', {}, 'Over HTTP:'),
        el('pre', {}, `curl --data-binary @counts.tsv ${shellWord(`${url}/api/v1/cohorts${cohort.path}/samples`)}`),
        el('p.note', {}, 'To look around without data of your own, run “taxamix demo”.'))),
    ],
    update: ({status, minSamples}) => state.show(status, () => progress(status, minSamples)),
  };
}
