import {el, fill, notice} from '../shared/dom.js';
import {Cohort, request} from './api.js';
import {assignmentsView} from './assignments.js';
import {clustersView} from './clusters.js';
import {driftView} from './drift.js';
import {acceptDrops} from './files.js';
import {Live} from './live.js';
import {associationsView, transitionsView} from './meaning.js';
import {overviewView} from './overview.js';
import {recordView} from './record.js';
import {Region} from './region.js';
import {currentRoute, href} from './route.js';
import {runView, runsView} from './runs.js';
import {sampleView} from './sample.js';
import {uploadView} from './upload.js';
import {versionsView} from './versions.js';
import {welcomeView} from './welcome.js';

// The frame: it picks the cohort and the view, and keeps the view up to date.

const VIEWS = new Map([
  ['overview', {tab: 'Overview', build: overviewView}],
  ['clusters', {tab: 'Clusters', build: clustersView}],
  ['associations', {tab: 'Associations', build: associationsView}],
  ['transitions', {tab: 'Transitions', build: transitionsView}],
  ['samples', {tab: 'Samples', build: assignmentsView}],
  ['sample', {under: 'samples', build: sampleView}],
  ['runs', {tab: 'Runs', build: runsView}],
  ['run', {under: 'runs', build: runView}],
  ['drift', {tab: 'Drift', build: driftView}],
  ['models', {tab: 'Models', build: versionsView}],
  ['record', {tab: 'Record', build: recordView}],
  ['upload', {tab: 'Upload', build: uploadView}],
]);

const part = id => document.getElementById(id);
const trouble = new Region();
const live = new Live(refresh, connected => {
  part('connection').dataset.live = connected;
  part('connection').textContent = connected ? 'Live' : 'Reconnecting…';
});

/** @type {Cohort | undefined} */
let cohort;
/** @type {{address?: string, build?: Function, view?: import('./route.js').View, state?: string}} */
let shown = {};
let queue = Promise.resolve();

/** Updates run one after another, so an old answer never replaces a newer one. */
function refresh() {
  queue = queue.then(update).catch(failure => {
    shown.state = undefined;
    trouble.show(failure.message, () => notice('error', failure.message));
  });
  return queue;
}

/** @param {Record<string, any>} route */
function remember(route) {
  history.replaceState(null, '', href(route));
  shown.address = location.hash;
}

/** @param {string[]} names */
function showPicker(names) {
  const picker = part('cohort');
  const all = [...new Set([...names, cohort.name])].sort();
  if (JSON.stringify(all) !== JSON.stringify([...picker.options].map(option => option.value))) {
    fill(picker, all.map(value => el('option', {value}, value)));
  }
  if (picker.value !== cohort.name) {
    picker.value = cohort.name;
  }
}

/** @param {string} name of the view */
function showTabs(name) {
  const current = VIEWS.get(name).under ?? name;
  for (const tab of document.querySelectorAll('nav a')) {
    tab.href = href({view: tab.dataset.view});
    tab.ariaCurrent = tab.dataset.view === current ? 'page' : null;
  }
  document.title = `${VIEWS.get(current).tab} · ${cohort.name} · taxamix`;
}

async function update() {
  const {cohorts, revision, minSamples, leastOnRequest, readOnly, warnings} = await request('');
  document.body.classList.toggle('read-only', readOnly);
  const names = cohorts.map(status => status.cohort);
  if (!currentRoute().cohort && names.length > 0) {
    history.replaceState(null, '', href({...currentRoute(), cohort: names[0]}));
  }
  const route = currentRoute();
  const name = VIEWS.has(route.view) ? route.view : 'overview';
  if (cohort?.name !== (route.cohort || 'default')) {
    cohort = new Cohort(route.cohort || 'default');
    part('simulated').hidden = true;
    live.follow(cohort);
  }
  showPicker(names);
  showTabs(name);
  const status = cohorts.find(known => known.cohort === cohort.name);
  const build = status?.activeVersion > 0 || ['upload', 'record', 'sample'].includes(name) ? VIEWS.get(name).build : welcomeView;
  // An upload's result outlasts the cohort that it creates or switches to.
  const address = name === 'upload' ? name : location.hash;
  if (shown.address !== address || shown.build !== build) {
    const hadFocus = part('view').contains(document.activeElement);
    shown = {address, build, view: build({cohort, route, refresh, remember})};
    fill(part('view'), shown.view.content);
    scrollTo(0, 0);
    if (hadFocus) {
      part('view').focus({preventScroll: true});
    }
  }
  const state = JSON.stringify([cohort.name, status, revision]);
  if (state !== shown.state) {
    const models = await cohort.follow(status);
    if (status?.assignments > 0) {
      const {assignments: [latest]} = await cohort.get('assignments', {limit: 1});
      part('simulated').hidden = latest?.metadata?.source !== 'simulated';
    }
    await shown.view.update({status, models, minSamples, leastOnRequest, readOnly});
    shown.state = state;
  }
  trouble.show([status?.refitError, warnings], () => [
    warnings.map(warning => notice('warning', el('strong', {}, 'For whoever runs this service: '), warning)),
    status?.refitError && notice('error', el('strong', {}, 'The last fit failed. '), status.refitError),
  ]);
}

part('trouble').replaceWith(trouble.node);
fill(document.querySelector('nav'), [...VIEWS].filter(([, {tab}]) => tab)
  .map(([view, {tab}]) => el('a', {'data-view': view, href: href({view})}, tab)));
part('cohort').addEventListener('change', ({target}) => {
  const {view} = currentRoute();
  location.assign(href({cohort: target.value, view: VIEWS.get(view)?.under ?? view}));
});
part('skip').addEventListener('click', () => part('view').focus());
addEventListener('hashchange', refresh);
acceptDrops();
refresh();
