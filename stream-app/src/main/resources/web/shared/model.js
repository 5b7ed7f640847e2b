import {HEAT_MAP_TAXA, boxDrawing, heatMapDrawing} from './abundance.js';
import {chartCard} from './chart.js';
import {el, notice} from './dom.js';
import {silhouetteCard} from './evidence.js';
import {clusterLabel, countOf, counted, percent, taxonLabel, totalOf, whole} from './format.js';
import {pcaDrawing} from './pca.js';
import {selectionDrawing} from './selection.js';
import {clusterColumns, numberColumn, saveTsv, tableCard, textColumn, tsvButton} from './table.js';

// What the dashboard and the report both show of a model.

/** @typedef {import('./types.js').Model} Model */
/** @typedef {import('./palette.js').Palette} Palette */

/** A short name that gives the whole lineage on hover. @param {string} taxon */
export const taxonName = taxon => el('span.taxon', {title: taxon}, taxonLabel(taxon));

/** @param {string[]} warnings */
export function warningList(warnings) {
  return warnings.length > 0 && notice('warning', el('strong', {}, 'About this fit'),
    el('ul', {}, warnings.map(warning => el('li', {}, warning))));
}

const FAMILIES = {
  full: 'each cluster has its own pattern of taxa that rise and fall together',
  shared: 'clusters share one pattern of taxa that rise and fall together',
  diagonal: 'within a cluster, taxa vary on their own',
  factor: 'within a cluster, taxa rise and fall together along a few main directions',
};

/** What a statistician would ask, out of a biologist's way. @param {Model} model */
export function modelDetails({family, taxa, bic, icl}) {
  if (family === 'centroids') {
    return el('p.note', {}, 'Each sample has the type of its nearest centroid, by the Yue-Clayton index.');
  }
  return el('details', {}, el('summary', {}, 'Technical details'), el('ul', {},
    el('li', {}, `The covariance is “${family}”: ${FAMILIES[family]}.`),
    el('li', {}, `The reference is “${taxa.at(-1)}”: the model measures every taxon as a ratio to this one.`),
    taxa.includes('Other') && el('li', {}, `“Other” is the sum of all but the ${taxa.length - 1} taxa that the model follows by name.`),
    bic != null && el('li', {}, `BIC is ${whole(bic)} and ICL ${whole(icl)}. They weigh fit against size; on the same table and taxa, lower is better.`)));
}

/**
 * @param {Model} model
 * @param {Palette} palette
 * @param {Record<string, number>} [sizes] the samples of each cluster; absent for a model that has scored none
 */
export function clusterTable(model, palette, sizes) {
  const isHigh = ({share, shareElsewhere}) => share > shareElsewhere;
  const centroids = model.family === 'centroids';
  const compared = model.clusters.length > 1;
  const driver = own => el('span', {},
    compared && (isHigh(own) ? '▲\u00a0' : '▼\u00a0'), taxonName(own.taxon), ' ',
    el('span.note.number', {}, percent(own.share), compared && ` vs ${percent(own.shareElsewhere)}`));
  const total = sizes ? totalOf(sizes) : 0;
  const columns = [
    ...clusterColumns('Cluster', cluster => cluster, palette),
    centroids && textColumn('Parent', ({parent}) => parent),
    sizes && numberColumn('Samples', ({id}) => countOf(sizes, id)),
    sizes && numberColumn('Share', ({id}) => countOf(sizes, id) / Math.max(1, total), percent),
    !sizes && !centroids && numberColumn('Weight', ({weight}) => weight, percent),
    model.clusters.some(({stability}) => stability != null) &&
      numberColumn('Stability', ({stability}) => stability, value => value.toFixed(2)),
    textColumn('Driver taxa', ({drivers}) => drivers.map(own => `${own.taxon}${compared ? ` (${isHigh(own) ? 'higher' : 'lower'})` : ''}`).join(', '),
      (_, {drivers}) => el('div.drivers', {}, [...drivers].sort((a, b) => isHigh(b) - isHigh(a)).map(driver))),
  ].filter(Boolean);
  return tableCard({
    title: 'Clusters',
    note: [
      sizes ? `All ${counted(total, 'sample')}, whatever their status and role. ` : !centroids && 'A weight is the share that the fit expected. ',
      centroids ? 'A driver shows its share in the centroid against the mean of the others.'
        : `A driver shows its mean share in the cluster against the rest of the ${counted(model.provenance.samples, 'training sample')}. `,
      model.provenance.credit],
  }, columns, model.clusters);
}

/**
 * @param {Model} model
 * @param {import('./types.js').Overview} overview
 * @param {Palette} palette
 * @param {(sampleId: string) => string} [sampleHref]
 */
export function modelCharts(model, overview, palette, sampleHref) {
  const criterion = model.provenance.options.criterion === 'icl' ? 'icl' : 'bic';
  const shares = [
    textColumn('Taxon', t => model.taxa[t]),
    ...model.clusters.map(({id, name, composition}) => numberColumn(clusterLabel(id, name), t => composition[t])),
  ];
  const candidates = ['clusters', 'family', 'factors', 'bound', 'parameters', 'bic', 'icl', 'problem']
    .map(name => textColumn(name, row => row[name]));
  const exporter = (title, columns, rows) =>
    ({title, tools: tsvButton(title, () => saveTsv(title, columns, rows))});
  const pca = overview.pca && chartCard({
    title: 'Latent log-ratios',
    note: `A map of ${counted(overview.samples, 'sample')} by PCA: near points are alike. An ellipse holds about 95% of a cluster.`,
  }, pcaDrawing(model, overview.pca, palette, sampleHref));
  const boxes = overview.boxes && chartCard({
    title: 'Abundance by cluster',
    note: 'Median and quartiles of the main taxa. Whiskers reach the 5th and 95th percentiles.',
  }, boxDrawing(model, overview.boxes, palette));
  const heatMap = chartCard({
    ...exporter('Taxa by cluster', shares, [...model.taxa.keys()]),
    note: `Mean share of reads${model.taxa.length > HEAT_MAP_TAXA
      ? ` in the ${HEAT_MAP_TAXA} largest of ${model.taxa.length} taxa` : ''}.`,
  }, heatMapDrawing(model));
  const criteria = () => model.selection.length > 0 && chartCard({
    ...exporter('Model selection', candidates, model.selection),
    note: `${criterion.toUpperCase()} weighs a model’s fit against its size, and lower is better. `
      + 'Each line is one way to describe how taxa vary together.',
  }, selectionDrawing(model, criterion));
  const selection = model.grouping === 'composition' ? silhouetteCard(model) : criteria();
  return [
    !pca && notice('info', 'This model came without samples, so it has no PCA or box plots.'),
    el('div.columns', {},
      el('div.stack', {}, pca, heatMap),
      (boxes || selection) && el('div.stack', {}, boxes, selection)),
  ];
}
