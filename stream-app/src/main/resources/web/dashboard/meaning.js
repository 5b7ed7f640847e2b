import {associationCards} from '../shared/associations.js';
import {notice} from '../shared/dom.js';
import {transitionCards} from '../shared/transitions.js';
import {Region} from './region.js';
import {href} from './route.js';

// The views that set the current types against the sample sheet.

/**
 * @param {string} route that has the data
 * @param {(data: any, model: any, palette: any) => import('../shared/dom.js').Content} draw
 * @returns {(scene: import('./route.js').Scene) => import('./route.js').View}
 */
const viewOf = (route, draw) => ({cohort}) => {
  const body = new Region();
  return {
    content: body.node,
    async update({status}) {
      const [model, data] = await Promise.all([cohort.model(status.activeVersion), cohort.get(route)]);
      body.show([data, status.activeVersion, status.clusterNames], () => draw(data, model, cohort.palette));
    },
  };
};

export const associationsView = viewOf('associations', ({associations, skipped, warnings}, model, palette) => [
  warnings.map(warning => notice('warning', warning)),
  associationCards(associations, skipped, model, palette) || notice('info', model.clusters.length < 2
    ? 'The model has one cluster, so there is nothing to compare.'
    : 'No sample has facts to compare. Upload the same samples again with a sample sheet.'),
]);

export const transitionsView = viewOf('transitions', (transitions, model, palette) =>
  transitionCards(transitions, model, palette, sample => href({view: 'sample', sample}))
    ?? notice('info', 'No subject has two dated samples. Upload the samples again with a sheet that has subject and date columns.'));
