import {badge, el, notice, tiles} from './dom.js';
import {pValue, percent, whole} from './format.js';
import {taxonName} from './model.js';
import {clusterColumns, numberColumn, tableCard, textColumn} from './table.js';

// One run's report, in the dashboard and on paper.

/**
 * @param {any} run a RunReport
 * @param {(sampleId: string) => import('./dom.js').Content} showSample
 * @param {{id: string, name: string}[]} clusters of the model that checked it
 * @param {import('./palette.js').Palette} palette
 */
export function runReport(run, showSample, clusters, palette) {
  const list = lines => el('ul', {}, lines.map(line => el('li', {}, line)));
  return el('div.stack', {},
    el('h1', {}, run.runId ? `Run ${run.runId} ` : 'Samples without a run ', badge(run.verdict)),
    tiles([
      ['Samples and controls', whole(run.samples)],
      ['Flagged', whole(run.flagged.length)],
      run.modelVersion > 0 && ['Checked under', `Version ${run.modelVersion}`],
    ]),
    run.reasons.length > 0 && notice(run.verdict === 'fail' ? 'error' : 'warning', list(run.reasons)),
    run.notes.length > 0 && notice('info', list(run.notes)),
    run.flagged.length > 0 && tableCard({
      title: 'Flagged samples', most: run.flagged.length,
      note: el('span.inline', {}, clusters.map(({id, name}) => palette.chip(id, name))),
    }, [
      textColumn('Sample', row => row.sampleId, (id, {flags}) => (flags.includes('no_reads') ? id : showSample(id))),
      textColumn('Verdict', row => row.verdict, badge),
      ...clusterColumns('Cluster', row => clusters.find(({id}) => id === row.cluster) ?? {id: row.cluster}, palette),
      textColumn('Flags', row => row.flags.join(', ')),
      textColumn('Reason', row => row.reason, reason => el('div.reason', {}, reason)),
    ], run.flagged),
    run.contaminants.length > 0 && tableCard({
      title: 'Taxa of the reagents',
      note: 'They are in more of the blanks than of the samples (p under 0.1). The largest in the blanks come first.',
      most: 15,
    }, [
      textColumn('Taxon', row => row.taxon, taxonName),
      numberColumn('Blanks with it', row => row.blankPrevalence, percent),
      numberColumn('Samples with it', row => row.samplePrevalence, percent),
      numberColumn('Share of a blank', row => row.blankShare, percent),
      numberColumn('Share of a sample', row => row.sampleShare, percent),
      numberColumn('p', row => row.pValue, pValue),
    ], run.contaminants));
}
