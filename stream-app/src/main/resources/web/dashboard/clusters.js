import {el} from '../shared/dom.js';
import {groupingNote} from '../shared/evidence.js';
import {counted} from '../shared/format.js';
import {clusterTable, modelCharts, taxonName, warningList} from '../shared/model.js';
import {Region} from './region.js';
import {href, link} from './route.js';

/**
 * One model's clusters and pictures: the active one, unless the route names a version.
 * @param {import('./route.js').Scene} scene
 * @returns {import('./route.js').View}
 */
export function clustersView({cohort, route}) {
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
          el('p.note', {}, `${counted(model.clusters.length, 'cluster')}, ${model.family} covariance, reference `,
            taxonName(model.taxa.at(-1)))),
        version === status.activeVersion
          ? link({view: 'models'}, 'Other versions')
          : link({view: 'clusters'}, `Go to the active version, ${status.activeVersion}`)));
      body.show(version, () => [
        groupingNote(model),
        warningList(model.warnings),
        clusterTable(model, cohort.palette),
        modelCharts(model, overview, cohort.palette, sample => href({view: 'sample', sample})),
      ]);
    },
  };
}
