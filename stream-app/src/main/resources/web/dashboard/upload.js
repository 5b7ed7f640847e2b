import {button, card, el, fill, notice} from '../shared/dom.js';
import {CURRENT, Cohort, request} from './api.js';
import {field} from './assignments.js';
import {FileChoice} from './files.js';
import {canGo, planCard} from './plan.js';
import {askBeforeUpload} from './question.js';
import {failureNotice, receipt} from './receipt.js';
import {currentRoute} from './route.js';
import {transfersOf} from './transfer.js';

const RANKS = ['domain', 'kingdom', 'phylum', 'class', 'order', 'family', 'genus', 'species'];
const FORMATS = ['wide', 'long', 'biom', 'qza', 'qiime2-barplot', 'mothur', 'kraken2', 'bracken',
  'metaphlan', 'taxpasta', 'epi2me', 'emu', 'json'];
const SHEET_ROLES = ['id', 'subject', 'run', 'time', 'role'];
const TYPING_MILLIS = 300;

function readingOptions() {
  const choice = values => el('select', {}, el('option', {value: ''}, 'automatic'),
    values.map(value => el('option', {value}, value)));
  const reading = {
    format: choice(FORMATS), samples: choice(['rows', 'columns']), rank: choice(RANKS),
    depth: el('input', {type: 'number', min: 1}), label: el('input', {size: 8}),
  };
  const headings = SHEET_ROLES.map(role => ({role, input: el('input', {name: `column-${role}`, size: 12, placeholder: 'automatic'})}));
  return {
    node: el('details', {}, el('summary', {}, 'Reading options'), el('div.controls', {},
      field('Format', reading.format), field('Samples are in', reading.samples), field('Collapse to', reading.rank),
      field('Reads a sample, for proportions', reading.depth), field('mothur label', reading.label)),
    el('div.controls', {}, headings.map(({role, input}) => field(`Sheet’s ${role} column`, input)))),
    query: () => ({
      ...Object.fromEntries(Object.entries(reading).map(([name, {value}]) => [name, value])),
      column: headings.filter(({input}) => input.value.trim()).map(({role, input}) => `${role}=${input.value}`),
    }),
  };
}

/** @param {Cohort} cohort */
const statusOf = async ({name}) => (await request('')).cohorts.find(known => known.cohort === name);

/**
 * Sends one transfer, and says whether the service took it.
 * @param {Element} place @param {import('./plan.js').Step} step @param {'score' | 'samples'} route @param {Cohort} cohort
 */
async function send(place, {transfer, preview}, route, cohort) {
  const {file} = transfer;
  const terms = route === 'samples' ? await askBeforeUpload(place, file.name, preview) : {};
  fill(place, notice('info', terms ? `Sending ${file.name}…` : `${file.name} was not submitted.`));
  const answer = terms && await transfer.post(route, {...CURRENT, ...terms})
    .catch(failure => fill(place, failureNotice(file, failure, route === 'samples')));
  if (answer) {
    // This only settles the colours, and its failure must not pass for the upload's.
    await statusOf(cohort).then(status => cohort.follow(status)).catch(() => {});
    fill(place, receipt(file, answer, cohort));
  }
  return Boolean(answer);
}

/** @param {import('./route.js').Scene} scene @returns {import('./route.js').View} */
export function uploadView({cohort}) {
  const options = readingOptions();
  const target = el('input', {name: 'cohort', maxlength: 100, value: cohort.name});
  const run = el('input', {name: 'run', maxlength: 500});
  const plan = el('div.stack', {id: 'plan', 'aria-live': 'polite'});
  const results = el('div.stack', {id: 'receipts', 'aria-live': 'polite', tabindex: -1});
  const files = new FileChoice(changed);
  const classify = button('Classify', () => sendAll('score'));
  const submit = button('Submit', () => sendAll('samples'), {class: 'primary changes'});
  const form = el('fieldset.stack', {oninput: ({target: source}) => !files.node.contains(source) && changed()},
    files.node, options.node,
    el('div.controls', {}, field('Cohort, existing or new', target), field('Run, where the sheet names none', run)),
    plan, el('div.controls', {}, classify, submit));
  classify.disabled = submit.disabled = true;
  /** What is shown, and so what the buttons send. @type {{cohort: Cohort, steps: import('./plan.js').Step[]} | undefined} */
  let shown;
  let asked = 0;
  let picked;
  let mayStore = true;

  function changed() {
    const ticket = ++asked;
    shown = undefined;
    classify.disabled = submit.disabled = true;
    fill(plan, !files.isEmpty && notice('info', 'Reading…'));
    setTimeout(() => ticket === asked && !files.isEmpty && prepare(ticket)
      .catch(({message}) => ticket === asked && fill(plan, notice('error', message))), TYPING_MILLIS);
  }

  /** @param {number} ticket */
  async function prepare(ticket) {
    if (/^(\s*|\.\.?)$/.test(target.value)) {
      throw new Error('Give the cohort a name.');
    }
    const destination = new Cohort(target.value);
    const kinds = await files.sorted(destination);
    const steps = transfersOf(kinds, destination, {...options.query(), run: run.value}).map(transfer => ({transfer}));
    for (const step of mayStore ? steps : []) {
      if (ticket === asked) {
        Object.assign(step, await step.transfer.post('preview').then(preview => ({preview}), failure => ({failure})));
      }
    }
    const status = await statusOf(destination);
    if (ticket === asked) {
      shown = {cohort: destination, steps};
      fill(plan, mayStore && planCard(steps, destination.name, status, file => files.take(file, 'sheet')));
      // The remedy for an unreadable table is often among them.
      options.node.open ||= steps.some(({failure}) => failure?.status === 400);
      classify.disabled = kinds.table.length === 0;
      submit.disabled = !steps.some(canGo);
    }
  }

  /** @param {'score' | 'samples'} route */
  async function sendAll(route) {
    const {cohort: destination, steps} = shown;
    form.disabled = true;
    fill(results);
    results.focus();
    const stored = [];
    for (const step of route === 'samples' ? steps.filter(canGo) : steps) {
      if (await send(results.appendChild(el('div.stack')), step, route, destination) && route === 'samples') {
        stored.push(step.transfer.file);
      }
    }
    form.disabled = false;
    if (route === 'samples') {
      // What is left keeps its sheet and taxonomy.
      files.remove(stored.length === steps.length ? files.all : stored);
    }
  }

  return {
    content: [
      card({title: 'Upload samples', note: 'Classify scores them and stores nothing. Submit adds them to the cohort. '
        + 'A sample sheet alone changes the facts of known samples.'}, form),
      results,
    ],
    update({readOnly}) {
      mayStore = !readOnly;
      const now = currentRoute().cohort ?? picked ?? cohort.name;
      if (now !== picked) {
        target.value = picked ? now : target.value;
        picked = now;
        changed();
      }
    },
  };
}
