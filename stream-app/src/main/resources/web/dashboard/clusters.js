import {button, el, fill, notice} from '../shared/dom.js';
import {groupingNote, parentNote} from '../shared/evidence.js';
import {clusterLabel, counted} from '../shared/format.js';
import {clusterTable, modelCharts, modelDetails, warningList} from '../shared/model.js';
import {field} from './assignments.js';
import {Region} from './region.js';
import {href, link} from './route.js';

/** @param {import('./api.js').Cohort} cohort @param {import('../shared/types.js').Model} model @param {() => void} refresh */
function namingForm(cohort, model, refresh) {
  const cluster = el('select', {name: 'cluster'},
    model.clusters.map(({id, name}) => el('option', {value: id}, clusterLabel(id, name))));
  const name = el('input', {name: 'name', maxlength: 100});
  const problem = el('div.stack');
  const save = () => cohort.post(`clusters/${encodeURIComponent(cluster.value)}/name`, JSON.stringify({name: name.value}))
    .then(refresh, ({message}) => fill(problem, notice('error', message)));
  return el('div.stack.changes', {},
    el('div.controls', {}, field('Cluster', cluster), field('Your name for it, kept through refits', name), button('Save name', save)),
    problem);
}

/**
 * One model's clusters and pictures: the active one, unless the route names a version.
 * @param {import('./route.js').Scene} scene
 * @returns {import('./route.js').View}
 */
export function clustersView({cohort, route, refresh}) {
  const head = new Region();
  const body = new Region();
  return {
    content: [head.node, body.node],
    async update({status}) {
      const version = Number(route.version) || status.activeVersion;
      const [model, overview] = await Promise.all([cohort.model(version), cohort.overview(version)]);
      head.show([version, status.activeVersion], () => el('div.heading', {},
        el('div', {},
          el('h1', {}, `Model version ${version}`),
          el('p.note', {}, counted(model.clusters.length, 'cluster'))),
        version === status.activeVersion
          ? link({view: 'models'}, 'Other versions')
          : link({view: 'clusters'}, `Go to the active version, ${status.activeVersion}`)));
      body.show([version, model.clusters.map(({name}) => name), overview.pca?.points.length], () => [
        parentNote(model),
        groupingNote(model),
        warningList(model.warnings),
        clusterTable(model, cohort.palette),
        version === status.activeVersion && namingForm(cohort, model, refresh),
        modelCharts(model, overview, cohort.palette, sample => href({view: 'sample', sample})),
        modelDetails(model),
      ]);
    },
  };
}
