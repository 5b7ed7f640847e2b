import {associationCards, countColumns} from '../shared/associations.js';
import {el, fill, tiles} from '../shared/dom.js';
import {groupingNote, parentNote, separationInWords} from '../shared/evidence.js';
import {counted, pValue, percent, whole} from '../shared/format.js';
import {clusterTable, modelCharts, modelDetails, taxonName, warningList} from '../shared/model.js';
import {Palette} from '../shared/palette.js';
import {numberColumn, tableCard, textColumn} from '../shared/table.js';
import {transitionCards} from '../shared/transitions.js';

// Draws report.html from the data that it holds.

/** @param {object} summary summary.json @param {import('../shared/types.js').Model} model @param {Palette} palette */
function crossTable(summary, model, palette) {
  return tableCard({
    title: 'Labels by cluster',
    note: `Adjusted Rand index ${summary.ari.toFixed(3)} over `
      + counted(summary.labelledSamples, 'labelled sample')
      + (model.supervised ? '. It is optimistic: the model was trained on these labels.' : '.'),
  }, [
    textColumn('Label', ([label]) => label),
    ...countColumns(model, palette),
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

function showReport({summary, model: parts, overview, statuses, sizes, differential, skipped, transitions}) {
  const model = {...summary, ...parts, clusters: summary.clusterDetails, family: summary.covariance};
  const palette = new Palette().learn(model.clusters);
  fill(document.getElementById('results'),
    parentNote(model),
    tiles([
      ['Clusters', summary.clusters, separationInWords(model) ?? 'given as labels'],
      ['Samples', whole(summary.samples), `${whole(summary.trainingSamples)} trained on`],
      ['Taxa', whole(summary.taxa), 'in the model'],
      summary.crossTable && ['Agreement with labels', summary.ari.toFixed(3), 'adjusted Rand index: 1 is a perfect match, 0 is chance'],
    ]),
    groupingNote(model),
    warningList(summary.warnings),
    clusterTable(model, palette, sizes),
    modelCharts(model, overview, palette),
    associationCards(summary.associations, skipped, model, palette),
    transitionCards(transitions, model, palette),
    summary.crossTable && crossTable(summary, model, palette),
    el('div.columns', {}, statusTable(statuses, summary.samples), summary.mcmc && mixingTable(summary.mcmc)),
    differential.length > 0 && differentialTable(differential, model.taxa),
    modelDetails(model));
}

showReport(JSON.parse(document.getElementById('fit').textContent));
