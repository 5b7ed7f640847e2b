import {badge, button, card, el, fill, notice} from '../shared/dom.js';
import {clusterLabel, counted, moment, pValue, percent} from '../shared/format.js';
import {clusterColumns, numberColumn, saveTsv, table, textColumn, tsvButton} from '../shared/table.js';
import {CURRENT} from './api.js';
import {Region} from './region.js';
import {link, sampleLink} from './route.js';

const PAGE = 50;
const STATUSES = ['ok', 'ambiguous', 'atypical', 'low_depth', 'unmatched'];

/** Control or excluded; absent for an ordinary sample. @param {any} assignment */
export const roleOf = ({metadata}) => Object.entries(metadata ?? {})
  .filter(([key]) => key.toLowerCase() === 'role').map(([, value]) => value.trim().toLowerCase())
  .find(role => ['control', 'blank', 'mock', 'excluded'].includes(role));

/** A probability would lend such a sample a weight that it lacks. @param {any} assignment */
export const confidence = ({status, probability}) =>
  ({low_depth: 'too few reads', unmatched: 'not known'})[status] ?? percent(probability);

/** @param {string} label @param {HTMLElement} control */
export const field = (label, control) => el('label.field', {}, el('span.note', {}, label), control);

/**
 * @param {any[]} rows assignments; a column that none of them fills is left out
 * @param {import('../shared/palette.js').Palette} palette
 * @param {(sampleId: string) => Node} [linkTo] absent for samples that were not stored
 */
export function assignmentColumns(rows, palette, linkTo) {
  return [
    textColumn('Sample', row => row.sampleId, linkTo),
    ...clusterColumns('Cluster', row => ({id: row.cluster, name: row.clusterName}), palette),
    textColumn('Status', row => row.status, badge),
    numberColumn('Probability', row => row.probability, (_, row) => confidence(row)),
    numberColumn('Typicality', row => row.typicality, pValue),
    numberColumn('Reads', row => row.reads),
    textColumn('Role', roleOf),
    textColumn('Subject', row => row.subjectId),
    textColumn('Run', row => row.runId),
    numberColumn('Model', row => row.modelVersion, version => `v${version}`),
    linkTo && numberColumn('Submitted', row => row.submittedAt, moment),
  ].filter(column => column && (rows.length === 0 || rows.some(row => column.value(row) != null)));
}

/** @param {import('./route.js').Scene} scene @returns {import('./route.js').View} */
export function assignmentsView({cohort, route, remember}) {
  const filter = {q: route.q, status: route.status, cluster: route.cluster, run: route.run};
  const list = new Region();
  const problem = el('div.stack');
  /** The cursor of each page after the first, up to the one shown. */
  let cursors = [];
  let asked = 0;
  let typing;
  let listed;

  const reported = work => work.then(() => fill(problem), ({message}) => fill(problem, notice('error', message)));
  const turn = to => {
    cursors = to;
    reported(load());
  };
  const change = values => {
    Object.assign(filter, values);
    // Back from a sample's page then returns to the same search.
    remember({view: 'samples', ...filter});
    turn([]);
  };

  async function load() {
    const ticket = ++asked;
    const page = await cohort.get('assignments', {...CURRENT, ...filter, limit: PAGE, cursor: cursors.at(-1)});
    if (ticket !== asked) {
      return;
    }
    const rows = page.assignments;
    list.show([page, cursors], () => [
      rows.length === 0 ? el('p.note', {}, 'No samples match.')
        : table('Assignments', assignmentColumns(rows, cohort.palette, sampleLink), rows),
      el('div.heading', {},
        el('span.note', {}, `Page ${cursors.length + 1}. ${counted(page.total, 'sample')} in all.`),
        el('div.controls', {},
          button('Newer', () => turn(cursors.slice(0, -1)), {disabled: cursors.length === 0}),
          button('Older', () => turn([...cursors, page.next]), {disabled: !page.next}))),
    ]);
  }

  async function saveAll() {
    const wanted = {...CURRENT, ...filter, limit: 5000};
    const rows = [];
    let cursor;
    do {
      const page = await cohort.get('assignments', {...wanted, cursor});
      rows.push(...page.assignments);
      cursor = page.next;
    } while (cursor);
    saveTsv('Assignments', assignmentColumns(rows, cohort.palette, sampleLink), rows);
  }

  const search = el('input', {
    type: 'search', placeholder: 'Id or metadata', value: route.q,
    oninput: () => {
      clearTimeout(typing);
      typing = setTimeout(() => search.isConnected && change({q: search.value.trim()}), 200);
    },
  });
  const options = (name, choices) => [['', 'Any'], ...choices].map(([value, text]) =>
    el('option', {value, selected: value === filter[name]}, text));
  const select = name => el('select', {name, onchange: ({target}) => change({[name]: target.value})});
  const [statuses, clusters] = [select('status'), select('cluster')];
  fill(statuses, options('status', STATUSES.map(status => [status, status.replace('_', ' ')])));

  return {
    content: card({
      title: 'Assignments',
      note: route.run ? [`Only run ${route.run}. `, link({view: 'samples'}, 'Show all')]
        : 'Under the active model, newest first. The TSV has every sample that matches.',
      tools: tsvButton('Assignments', () => reported(saveAll())),
    },
    el('div.controls', {}, field('Search', search), field('Status', statuses), field('Cluster', clusters)),
    el('div.stack', {}, problem, list.node)),
    update() {
      const known = cohort.clusters().map(({id, name}) => [id, clusterLabel(id, name)]);
      if (filter.cluster && !known.some(([id]) => id === filter.cluster)) {
        known.push([filter.cluster, `${filter.cluster}, of another version`]);
      }
      if (JSON.stringify(known) !== listed) {
        listed = JSON.stringify(known);
        fill(clusters, options('cluster', known));
      }
      return load();
    },
  };
}
