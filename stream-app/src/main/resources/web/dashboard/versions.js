import {badge, button, card, el, fill, notice} from '../shared/dom.js';
import {clusterLabel, counted, moment, percent} from '../shared/format.js';
import {numberColumn, tableCard, textColumn} from '../shared/table.js';
import {Region} from './region.js';
import {link} from './route.js';

/** What became of the predecessor's clusters. @param {any} model */
function lineage(model) {
  const changes = model.lineage.filter(({kind}) => kind !== 'kept').map(({kind, cluster, related}) => ({
    born: `${cluster} is new`,
    retired: `${cluster} retired`,
    split: `${cluster} split from ${related}`,
    merged: `${cluster} merged into ${related}`,
  })[kind]);
  if (model.origin === 'import') {
    return ['Imported', ...changes].join('; ');
  }
  if (model.predecessor == null) {
    return 'First model';
  }
  return `From v${model.predecessor}: ${changes.join('; ') || 'all clusters kept'}`;
}

/** @param {any} status @param {import('../shared/palette.js').Palette} palette @param {(version: number) => Node} pin */
function versionColumns(status, palette, pin) {
  const roles = ({version}) => [
    version === status.activeVersion && 'active',
    version === status.activeVersion && status.pinned && 'pinned',
    version === status.baselineVersion && 'baseline',
  ].filter(Boolean);
  return [
    textColumn('Version', model => model.version, (version, model) => [
      link({view: 'clusters', version}, `Version ${version}`),
      el('div.note', {}, el('time', {}, moment(model.createdAt)))]),
    {...textColumn('Published', model => model.createdAt), exportOnly: true},
    textColumn('Use', model => roles(model).join(' '), (_, model) =>
      el('div.inline', {}, !roles(model).includes('pinned') && pin(model.version), roles(model).map(badge))),
    textColumn('Clusters', model => model.clusters.map(({id}) => id).join(', '), (_, {clusters}) =>
      el('div.inline.roster', {}, clusters.map(({id, name, weight}) =>
        el('span', {title: `${clusterLabel(id, name)}, ${percent(weight)}`}, palette.chip(id))))),
    textColumn('Lineage', lineage, text => el('div.roster', {}, text)),
    numberColumn('Agreement', model => model.agreement, value => value.toFixed(2)),
    numberColumn('Samples', model => model.samples),
    {...textColumn('Covariance', model => model.family), exportOnly: true},
    textColumn('Warnings', model => model.warnings.join(' '), (_, {version, warnings}) =>
      (warnings.length === 0 ? '' : el('details', {},
        el('summary', {'data-key': `warnings ${version}`}, counted(warnings.length, 'warning')),
        el('ul', {}, warnings.map(warning => el('li', {}, warning)))))),
  ];
}

/** @param {import('./route.js').Scene} scene @returns {import('./route.js').View} */
export function versionsView({cohort, refresh}) {
  const state = el('span');
  const outcome = el('div.stack', {role: 'status'});
  const versions = new Region();

  /** @param {string} route @param {string} success */
  async function command(route, success) {
    fill(outcome, notice('info', 'Working…'));
    try {
      const {done} = await cohort.post(route);
      fill(outcome, notice('info', done ? success : 'The command is stored, and will be carried out shortly.'));
    } catch (failure) {
      fill(outcome, notice('error', failure.message));
    }
    refresh();
  }

  const pin = version => button('Pin', () => command(`models/${version}/pin`, `Version ${version} is pinned.`),
    {'aria-label': `Pin version ${version}`, class: 'changes'});
  const refit = button('Refit now', () => command('refit', 'A refit has been asked for. Its version will appear below.'));
  const unpin = button('Unpin', () => command('unpin', 'The latest version scores again.'));
  const reset = button('Reset baseline', () => {
    if (confirm('Accept the present as the new normal? Drift will be measured against it, and the old baseline cannot be restored.')) {
      command('baseline', 'Drift is now measured against the present.');
    }
  });
  return {
    content: [
      card({title: 'Active model', note: state}, el('div.controls.changes', {}, refit, unpin, reset), outcome),
      versions.node,
    ],
    update({status, models}) {
      fill(state, `Version ${status.activeVersion} scores new samples`,
        status.pinned ? ', and stays until it is unpinned.' : ' until a refit replaces it.',
        status.refitting && ' A refit is running.');
      unpin.disabled = !status.pinned;
      versions.show([models.at(-1)?.version, status.activeVersion, status.pinned, status.baselineVersion], () =>
        tableCard({title: 'Model history', note: 'Agreement with the version before is 1 if both sort the samples alike, and 0 by chance.'},
          versionColumns(status, cohort.palette, pin), [...models].reverse()));
    },
  };
}
