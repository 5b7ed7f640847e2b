import {button, el, fill} from '../shared/dom.js';
import {field} from './assignments.js';
import {href} from './route.js';

const KINDS = {table: 'Count table', sheet: 'Sample sheet', taxonomy: 'Taxonomy'};

/** Files that were dropped on another view, until the upload's takes them. */
let dropped = [];
/** @type {FileChoice | undefined} */
let latest;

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
      if (latest?.node.isConnected) {
        latest.add([...event.dataTransfer.files]);
      } else {
        dropped = [...event.dataTransfer.files];
        location.assign(href({view: 'upload'}));
      }
    }
  });
}

/** The files of an upload, and what each is taken for. */
export class FileChoice {
  /** @type {{file: File, kind?: string, stated?: boolean}[]} */
  #entries = dropped.splice(0).map(file => ({file}));
  #list = el('ul.files', {'aria-label': 'Chosen files'});
  #changed;

  /** @param {() => void} changed */
  constructor(changed) {
    this.#changed = changed;
    const input = (attributes, kind) => el('input', {type: 'file', ...attributes, onchange: ({target}) => {
      this.add([...target.files], kind);
      target.value = '';
    }});
    this.node = el('div.stack', {},
      el('label.drop', {}, el('strong', {}, 'Drop count tables here, with any sample sheet and taxonomy'),
        el('span.note', {}, 'TSV, CSV, Excel, BIOM, QIIME 2, mothur, Kraken, MetaPhlAn and others'), input({multiple: true})),
      el('div.controls', {},
        field('Sample sheet: subject, run, date, role', input({name: 'metadata'}, 'sheet')),
        field('Taxonomy, for a table of ASVs or OTUs', input({name: 'taxonomy'}, 'taxonomy'))),
      this.#list);
    latest = this;
    this.#draw();
  }

  get isEmpty() {
    return this.#entries.length === 0;
  }

  get all() {
    return this.#entries.map(({file}) => file);
  }

  /** A file takes the place of one with its name, and a stated sheet or taxonomy that of another. @param {File[]} files @param {string} [kind] */
  add(files, kind) {
    const names = new Set(files.map(({name}) => name));
    this.#set([...this.#entries.filter(entry => !names.has(entry.file.name) && !(kind && entry.kind === kind)),
      ...files.map(file => ({file, kind, stated: kind != null}))]);
  }

  /** @param {File} file @param {string} kind */
  take(file, kind) {
    this.#set(this.#entries.map(entry => (entry.file === file ? {file, kind, stated: true} : entry)));
  }

  /** @param {File[]} files */
  remove(files) {
    this.#set(this.#entries.filter(({file}) => !files.includes(file)));
  }

  /**
   * Has the service say what the files are, unless the user has.
   * @param {import('./api.js').Cohort} cohort
   * @returns {Promise<Record<'table' | 'sheet' | 'taxonomy', File[]>>}
   */
  async sorted(cohort) {
    const entries = this.#entries;
    if (entries.some(({kind}) => !kind)) {
      const parts = new FormData();
      entries.forEach(({file}) => parts.append('file', file));
      const {kinds} = await cohort.post('identify', parts).catch(failure => {
        if (failure.status !== 413 || entries.length === 1) {
          throw failure;
        }
        return this.#kindsOneByOne(entries, cohort);
      });
      entries.forEach((entry, at) => Object.assign(entry, entry.stated || {kind: kinds[at]}));
      this.#draw();
    }
    return Object.fromEntries(Object.keys(KINDS).map(kind =>
      [kind, entries.filter(entry => entry.kind === kind).map(({file}) => file)]));
  }

  /** For files that are too large to go together. */
  async #kindsOneByOne(entries, cohort) {
    const kinds = [];
    for (const {file} of entries) {
      const parts = new FormData();
      parts.append('file', file);
      kinds.push(...(await cohort.post('identify', parts)).kinds);
    }
    return {kinds};
  }

  #set(entries) {
    this.#entries = entries;
    this.#draw();
    this.#changed();
  }

  #draw() {
    const focused = this.#list.contains(document.activeElement) && document.activeElement.ariaLabel;
    this.#list.hidden = this.isEmpty;
    fill(this.#list, this.#entries.map(({file, kind}) => el('li', {}, el('span', {}, file.name),
      el('select', {'aria-label': `${file.name} is taken for`, onchange: ({target}) => this.take(file, target.value)},
        !kind && el('option', {value: '', disabled: true, selected: true}, 'Not known yet'),
        Object.entries(KINDS).map(([value, text]) => el('option', {value, selected: value === kind}, text))),
      button('Remove', () => this.remove([file]), {'aria-label': `Remove ${file.name}`}))));
    if (focused) {
      ([...this.#list.querySelectorAll('select')].find(one => one.ariaLabel === focused) ?? this.node.querySelector('input')).focus();
    }
  }
}
