import {button, card, el, fill, notice} from '../shared/dom.js';
import {counted} from '../shared/format.js';
import {tableCard, textColumn} from '../shared/table.js';
import {Cohort} from './api.js';
import {assignmentColumns, field} from './assignments.js';
import {askBeforeUpload, someOf} from './question.js';
import {currentRoute, href, link} from './route.js';

const RANKS = ['domain', 'kingdom', 'phylum', 'class', 'order', 'family', 'genus', 'species'];
const FORMATS = ['wide', 'long', 'biom', 'qza', 'qiime2-barplot', 'mothur', 'kraken2', 'bracken',
  'metaphlan', 'taxpasta', 'epi2me', 'emu', 'json'];
const SHEET_ROLES = ['id', 'subject', 'run', 'time', 'role'];

/** It outlives the view, so that a file dropped on any view lands in it. */
const chooser = el('input', {type: 'file', multiple: true});

/** Takes files that are dropped anywhere on the page to the upload view. */
export function acceptDrops() {
  const hasFiles = event => event.dataTransfer?.types.includes('Files');
  addEventListener('dragover', event => {
    if (hasFiles(event)) {
      event.preventDefault();
      document.body.classList.add('dragging');
    }
  });
  addEventListener('dragleave', () => document.body.classList.remove('dragging'));
  addEventListener('drop', event => {
    if (hasFiles(event)) {
      event.preventDefault();
      document.body.classList.remove('dragging');
      chooser.files = event.dataTransfer.files;
      location.assign(href({view: 'upload'}));
    }
  });
}

/** @param {File} file @param {any} answer of `samples` or `score` @param {Cohort} cohort */
function receipt(file, answer, cohort) {
  const stored = answer.accepted != null;
  const to = route => ({cohort: cohort.name, ...route});
  const waiting = answer.pending?.length > 0 && (answer.waitingForModel
    ? [' They wait for the cohort’s first model. ', link(to({view: 'overview'}), 'See its progress')]
    : [` ${counted(answer.pending.length, 'sample')} will be scored shortly. `, link(to({view: 'samples'}), 'See the samples')]);
  return [
    notice('info', el('strong', {}, `${file.name}: `),
      stored ? `${counted(answer.accepted, 'sample')} submitted to ${cohort.name}: ${
        ['new', 'unchanged', 'updated', 'corrected'].map(kind => `${answer[kind]} ${kind}`).join(', ')}.`
        : `${counted(answer.assignments.length, 'sample')} classified by version ${answer.modelVersion}. Nothing was stored.`,
      waiting, answer.notes.length > 0 && el('ul', {}, answer.notes.map(note => el('li', {}, note)))),
    answer.createdCohort && notice(answer.similarCohort ? 'warning' : 'info', `This created the cohort ${cohort.name}.`,
      answer.similarCohort && [` There is already one named ${answer.similarCohort}. If you meant that, `,
        link(to({view: 'record', kind: 'cohort'}), 'delete the new one'), '.']),
    answer.unknownIds?.length > 0 && notice('warning', `The cohort does not have ${counted(answer.unknownIds.length, 'sample')} `
      + `of the sheet, and nothing was created for them: ${someOf(answer.unknownIds)}.`),
    Object.keys(answer.renamed ?? {}).length > 0 && notice('info', `Kept beside known ids: ${someOf(Object.values(answer.renamed))}.`),
    answer.lostFacts > 0 && notice('warning', `A correction replaces the whole sample, and ${answer.lostFacts} came `
      + 'without facts that they had. Submit them again with their sample sheet.'),
    answer.rejected.length > 0 && tableCard({title: 'Rejected samples', most: 20},
      [textColumn('Sample', row => row.sampleId), textColumn('Reason', row => row.reason)], answer.rejected),
    answer.assignments.length > 0 && tableCard({title: 'Results'},
      assignmentColumns(answer.assignments, cohort.palette,
        stored ? sample => link(to({view: 'sample', sample}), sample) : undefined),
      answer.assignments),
  ];
}

/** @param {import('./route.js').Scene} scene @returns {import('./route.js').View} */
export function uploadView({cohort}) {
  const choice = values => el('select', {}, el('option', {value: ''}, 'automatic'),
    values.map(value => el('option', {value}, value)));
  const reading = {
    format: choice(FORMATS), samples: choice(['rows', 'columns']), rank: choice(RANKS),
    depth: el('input', {type: 'number', min: 1}), label: el('input', {size: 8}),
  };
  const sheet = el('input', {type: 'file', name: 'metadata'});
  const headings = SHEET_ROLES.map(role => ({role, input: el('input', {name: `column-${role}`, size: 12, placeholder: 'automatic'})}));
  const target = el('input', {name: 'cohort', maxlength: 100, value: cohort.name});
  const run = el('input', {name: 'run', maxlength: 500});
  const results = el('div.stack', {id: 'receipts'});
  const options = el('details', {}, el('summary', {}, 'Reading options'), el('div.controls', {},
    field('Format', reading.format), field('Samples are in', reading.samples), field('Collapse to', reading.rank),
    field('Reads a sample, for proportions', reading.depth), field('mothur label', reading.label)),
    el('div.controls', {}, headings.map(({role, input}) => field(`Sheet’s ${role} column`, input))));
  let picked = cohort.name;
  let busy = false;

  /** @param {File} file @param {'score' | 'samples'} route @param {Cohort} destination @param {boolean} sheetAlone */
  async function sendFile(file, route, destination, sheetAlone) {
    const query = Object.fromEntries(Object.entries(reading).map(([name, {value}]) => [name, value]));
    const place = results.appendChild(el('div.stack', {}, notice('info', `Sending ${file.name}…`)));
    const parts = new FormData();
    if (!sheetAlone) {
      parts.append('table', file);
    }
    [...sheet.files].forEach(chosen => parts.append('metadata', chosen));
    const body = sheet.files.length > 0 ? parts : file;
    const column = headings.filter(({input}) => sheet.files.length > 0 && input.value.trim())
      .map(({role, input}) => `${role}=${input.value}`);
    const post = (to, more) => destination.post(to, body, {...query, column, name: file.name, run: run.value, ...more});
    try {
      const preview = route === 'samples' ? await post('preview') : null;
      if (preview?.refusal) {
        fill(place, refusal(file, preview));
        return;
      }
      const terms = preview ? await askBeforeUpload(place, file.name, preview) : {};
      fill(place, notice('info', terms ? `Sending ${file.name}…` : `${file.name} was not submitted.`));
      if (!terms) {
        return;
      }
      const answer = await post(route, terms);
      if (answer.assignments.length > 0) {
        await destination.history(answer.assignments[0].modelVersion);
      }
      fill(place, receipt(file, answer, destination));
    } catch (failure) {
      fill(place, notice('error', el('strong', {}, `${file.name} was not accepted. `), failure.message));
      // The remedy for an unreadable table is often among them.
      options.open ||= failure.status === 400;
    }
  }

  /** @param {File} file @param {any} preview */
  function refusal(file, preview) {
    const asSheet = () => {
      const chosen = new DataTransfer();
      chosen.items.add(file);
      sheet.files = chosen.files;
      send('samples', true);
    };
    return preview.sharesTaxa ? notice('error', el('strong', {}, `${file.name} was not accepted. `), preview.refusal) : [
      notice('error', el('strong', {}, `${file.name} was not accepted. `),
        `It shares no taxon with the cohort, and would replace the counts of ${counted(preview.replacedIds.length, 'sample')}. `,
        'If these really are counts, use “taxamix send --if-known replace”.'),
      el('div.controls', {}, button('Submit it as a sample sheet', asSheet)),
    ];
  }

  /** @param {'score' | 'samples'} route @param {boolean} [sheetAlone] */
  async function send(route, sheetAlone = route === 'samples' && chooser.files.length === 0) {
    if (busy) {
      return;
    }
    const files = [...(sheetAlone ? sheet : chooser).files];
    if (files.length === 0 || /^(\s*|\.\.?)$/.test(target.value)) {
      fill(results, notice('error', files.length === 0 ? 'Choose or drop a file first.' : 'Give the cohort a name.'));
      return;
    }
    busy = true;
    fill(results);
    const destination = new Cohort(target.value);
    for (const file of files) {
      await sendFile(file, route, destination, sheetAlone);
    }
    busy = false;
  }

  return {
    content: [
      card({title: 'Upload samples', note: 'Classify scores them and stores nothing. Submit adds them to the cohort. '
        + 'A sample sheet alone changes the facts of known samples.'},
        el('div.stack', {},
          el('label.drop', {}, el('strong', {}, 'Drop count tables here'),
            el('span.note', {}, 'TSV, CSV, Excel, BIOM, QIIME 2, mothur, Kraken, MetaPhlAn and others'), chooser),
          field('Sample sheet, optional: subject, run, date, role and other columns', sheet),
          options,
          el('div.controls', {}, field('Cohort, existing or new', target), field('Run, where the sheet names none', run),
            button('Classify', () => send('score')),
            button('Update from the sheet alone', () => send('samples', true), {class: 'changes'}),
            button('Submit', () => send('samples'), {class: 'primary changes'})))),
      results,
    ],
    update() {
      const now = currentRoute().cohort ?? picked;
      if (now !== picked) {
        picked = now;
        target.value = now;
      }
    },
  };
}
