import {el, fill} from '../shared/dom.js';
import {groupingNote, parentNote} from '../shared/evidence.js';
import {clusterLabel, countOf, counted} from '../shared/format.js';
import {clusterTable, modelCharts, modelDetails, warningList} from '../shared/model.js';
import {field} from './assignments.js';
import {Commands, outcomeOf} from './command.js';
import {rescoringNotice} from './overview.js';
import {Region} from './region.js';
import {href, link} from './route.js';

/** It outlives updates, so that they do not take what is being typed. @param {import('./route.js').Scene} scene */
function namingForm({cohort, refresh}) {
  let given = {};
  let listed;
  const saved = () => countOf(given, cluster.value) || '';
  const load = () => {
    name.value = saved();
    remove.hidden = name.value === '';
  };
  const cluster = el('select', {name: 'cluster', onchange: load});
  const name = el('input', {name: 'name', maxlength: 100, onkeydown: ({key}) => key === 'Enter' && save.click()});
  const commands = new Commands(refresh);
  const send = (text, success) =>
    outcomeOf(cohort.post(`clusters/${encodeURIComponent(cluster.value)}/name`, JSON.stringify({name: text})), success);
  const save = commands.button('Save name', async () => {
    const text = name.value.trim();
    if (text === '' || text === saved()) {
      return text === '' ? 'Type a name first.' : 'It has that name already.';
    }
    return send(text, 'The name is saved.');
  });
  const remove = commands.button('Remove name', () => send('', 'It is named by its taxa again.'));
  return {
    node: el('div.stack.changes', {},
      el('div.controls', {}, field('Cluster', cluster), field('Your name for it, kept through refits', name), save, remove),
      commands.outcome),
    /** @param {Record<string, string>} names those that the lab gave */
    update(names) {
      const labels = cohort.clusters().map(({id, name: own}) => [id, clusterLabel(id, own)]);
      if (JSON.stringify([labels, names]) !== listed) {
        const [chosen, untouched] = [cluster.value, name.value.trim() === saved()];
        [given, listed] = [names, JSON.stringify([labels, names])];
        fill(cluster, labels.map(([value, text]) => el('option', {value, selected: value === chosen}, text)));
        name.value = untouched ? saved() : name.value;
        remove.hidden = saved() === '';
      }
    },
  };
}

/**
 * One model's clusters and pictures: the active one, unless the route names a version.
 * @param {import('./route.js').Scene} scene
 * @returns {import('./route.js').View}
 */
export function clustersView(scene) {
  const {cohort, route} = scene;
  const head = new Region();
  const body = new Region();
  const naming = namingForm(scene);
  naming.node.hidden = true;
  return {
    content: [head.node, naming.node, body.node],
    async update({status}) {
      const version = Number(route.version) || status.activeVersion;
      const active = version === status.activeVersion;
      const [model, overview] = await Promise.all([cohort.model(version), cohort.overview(version)]);
      const names = model.clusters.map(({name}) => name);
      head.show([version, status.activeVersion, names, active && [status.clusterSizes, status.rescoring]], () => [
        el('div.heading', {},
          el('div', {},
            el('h1', {}, `Model version ${version}`),
            el('p.note', {}, counted(model.clusters.length, 'cluster'))),
          active ? link({view: 'models'}, 'Other versions')
            : link({view: 'clusters'}, `Go to the active version, ${status.activeVersion}`)),
        parentNote(model),
        groupingNote(model),
        warningList(model.warnings),
        active && rescoringNotice(status),
        clusterTable(model, cohort.palette, active ? status.clusterSizes : undefined),
      ]);
      naming.node.hidden = !active;
      naming.update(status.clusterNames);
      body.show([version, names, overview.pca?.points.length], () => [
        modelCharts(model, overview, cohort.palette, sample => href({view: 'sample', sample})),
        modelDetails(model),
      ]);
    },
  };
}
