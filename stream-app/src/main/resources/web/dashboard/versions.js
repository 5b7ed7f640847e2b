import {badge, card, el, fill} from '../shared/dom.js';
import {clusterLabel, counted, moment} from '../shared/format.js';
import {numberColumn, tableCard, textColumn} from '../shared/table.js';
import {Commands, outcomeOf} from './command.js';
import {Region} from './region.js';
import {link} from './route.js';
import {importControls} from './welcome.js';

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
    textColumn('Clusters', model => model.clusters.map(({id, name}) => clusterLabel(id, name)).join(', '), (_, {clusters}) =>
      el('div.inline.roster', {}, clusters.map(({id, name}) => palette.chip(id, name)))),
    textColumn('Lineage', lineage, text => el('div.roster', {}, text)),
    numberColumn('Agreement', model => model.agreement, value => value.toFixed(2)),
    numberColumn('Trained on', model => model.samples),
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
  const commands = new Commands(refresh);
  const versions = new Region();
  const command = (route, success) => () => outcomeOf(cohort.post(route), success);
  const pin = version => commands.button('Pin', command(`models/${version}/pin`, `Version ${version} is pinned.`),
    {'aria-label': `Pin version ${version}`, class: 'changes'});
  const refit = commands.button('Refit now', command('refit', 'A refit has been asked for. Its version will appear below.'));
  const unpin = commands.button('Unpin', command('unpin', 'The latest version scores again.'));
  let hasBaseline;
  const reset = commands.button('Reset baseline', async () => confirm(hasBaseline
    ? 'Accept the present as the new normal? Drift will be measured against it, and the old baseline cannot be restored.'
    : 'Make the samples so far the baseline? With few of them, only a large change will show.')
    && command('baseline', 'Drift is now measured against the present.')());
  return {
    content: [
      card({title: 'Active model', note: state}, el('div.stack', {},
        el('div.controls.changes', {}, refit, unpin, reset),
        el('details.changes', {}, el('summary', {}, 'Use a model that is ready'), importControls(cohort, commands)),
        commands.outcome)),
      versions.node,
    ],
    update({status, models}) {
      fill(state, `Version ${status.activeVersion} scores new samples`,
        status.pinned ? ', and stays until it is unpinned.' : ' until a refit replaces it.',
        status.refitting && ' A refit is running.');
      hasBaseline = status.baselineVersion > 0;
      reset.textContent = hasBaseline ? 'Reset baseline' : 'Set baseline now';
      unpin.disabled = !status.pinned;
      versions.show([models.at(-1)?.version, status.activeVersion, status.clusterNames, status.pinned, status.baselineVersion], () =>
        tableCard({title: 'Model history', note: 'Agreement with the version before is 1 if both sort the samples alike, and 0 by chance.'},
          versionColumns(status, cohort.palette, pin), [...models].reverse()));
    },
  };
}
