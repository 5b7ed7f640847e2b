import {el, fill, tiles} from '../shared/dom.js';
import {groupingNote, separationInWords} from '../shared/evidence.js';
import {countOf, counted, pValue, percent, whole} from '../shared/format.js';
import {clusterTable, modelCharts, taxonName, warningList} from '../shared/model.js';
import {Palette} from '../shared/palette.js';
import {numberColumn, tableCard, textColumn} from '../shared/table.js';

// Draws report.html from the data that it holds.

/** @param {object} summary summary.json @param {import('../shared/types.js').Model} model @param {Palette} palette */
function crossTable(summary, model, palette) {
  const total = counts => Object.values(counts).reduce((sum, count) => sum + count, 0);
  const shaded = (count, [, counts]) => (count === 0 ? el('span.note', {}, '·') : el('span.shaded',
    {style: {background: `rgb(91 159 205 / ${0.06 + 0.5 * count / total(counts)})`}}, whole(count)));
  return tableCard({
    title: 'Labels by cluster',
    note: `Adjusted Rand index ${summary.ari.toFixed(3)} over `
      + counted(summary.labelledSamples, 'labelled sample')
      + (model.supervised ? '. It is optimistic: the model was trained on these labels.' : '.'),
  }, [
    textColumn('Label', ([label]) => label),
    ...model.clusters.map(({id}) =>
      ({...numberColumn(id, ([, counts]) => countOf(counts, id), shaded), heading: palette.chip(id)})),
    numberColumn('Total', ([, counts]) => total(counts)),
  ], Object.entries(summary.crossTable));
}

/** @param {Record<string, number>} statuses @param {number} samples */
function statusTable(statuses, samples) {
  const meanings = {
    ok: 'Typical of one cluster',
    ambiguous: 'No cluster has a probability of 0.8',
    atypical: 'Unlike every cluster',
    low_depth: 'Too few reads to be trained on',
    unmatched: 'Most reads are in taxa that the model never saw',
  };
  return tableCard({title: 'Assignments', note: 'Each sample is in assignments.tsv.'}, [
    textColumn('Status', status => status),
    textColumn('Meaning', status => meanings[status]),
    numberColumn('Samples', status => statuses[status]),
    numberColumn('Share', status => statuses[status] / samples, percent),
  ], Object.keys(meanings).filter(status => statuses[status] > 0));
}

/** @param {Record<string, number>} mcmc */
function mixingTable(mcmc) {
  return tableCard({
    title: 'MCMC refinement',
    note: `The chains of ${counted(mcmc.poorSamples, 'sample')} mixed poorly.`,
  }, [
    textColumn('Over samples', row => row[0]),
    numberColumn('Split R-hat', row => row[1], value => Number(value).toFixed(3)),
    numberColumn('Effective draws', row => row[2]),
  ], [['Median', mcmc.medianRhat, mcmc.medianEss], ['Worst', mcmc.maxRhat, mcmc.minEss]]);
}

/** @param {[taxon: string, adjustedP: number, effect: number][]} findings @param {string[]} taxa */
function differentialTable(findings, taxa) {
  return tableCard({
    title: 'Differential abundance',
    note: 'Between the labels, adjusted by Benjamini-Hochberg.',
    most: 30,
  }, [
    textColumn('Taxon', row => row[0], taxonName),
    numberColumn('Adjusted p', row => row[1], pValue),
    numberColumn('Effect', row => row[2], value => Number(value).toFixed(2)),
    numberColumn('Modelled', row => taxa.includes(row[0]), used => (used ? 'yes' : 'no')),
  ], findings);
}

function showReport({summary, model: parts, overview, statuses, differential}) {
  const model = {...summary, ...parts, clusters: summary.clusterDetails, family: summary.covariance};
  const palette = new Palette().learn(model.clusters);
  fill(document.getElementById('results'),
    tiles([
      ['Clusters', summary.clusters, separationInWords(model) ?? `${summary.covariance} covariance`],
      ['Samples', whole(summary.samples), `${whole(summary.trainingSamples)} trained on`],
      ['Taxa', whole(summary.taxa), ['reference ', taxonName(summary.reference)]],
      ['BIC', whole(summary.bic), `ICL ${whole(summary.icl)}`],
      summary.crossTable && ['Agreement with labels', summary.ari.toFixed(3), 'adjusted Rand index'],
    ]),
    groupingNote(model),
    warningList(summary.warnings),
    clusterTable(model, palette),
    modelCharts(model, overview, palette),
    summary.crossTable && crossTable(summary, model, palette),
    el('div.columns', {}, statusTable(statuses, summary.samples), summary.mcmc && mixingTable(summary.mcmc)),
    differential.length > 0 && differentialTable(differential, model.taxa));
}

showReport(JSON.parse(document.getElementById('fit').textContent));
