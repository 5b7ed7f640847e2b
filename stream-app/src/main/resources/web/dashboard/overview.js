import {chartCard} from '../shared/chart.js';
import {el, notice, tiles} from '../shared/dom.js';
import {separationInWords} from '../shared/evidence.js';
import {whole} from '../shared/format.js';
import {clusterTable, warningList} from '../shared/model.js';
import {saveTsv, tsvButton} from '../shared/table.js';
import {CURRENT} from './api.js';
import {whatMoved} from './drift.js';
import {setAsideNotices} from './record.js';
import {Region} from './region.js';
import {link} from './route.js';
import {timelineColumns, timelineDrawing} from './timeline.js';

const TITLE = 'Cluster proportions over time';

/** @param {any} status @param {import('../shared/types.js').Model} model */
function figures(status, model) {
  const drift = {stable: 'Stable', warning: 'Warning', drift: 'Drifting'}[status.driftStatus];
  return tiles([
    ['Samples', whole(status.assignments), `${whole(status.windowSamples)} in the refit window`],
    ['Clusters', model.clusters.length,
      separationInWords(model) ?? `from ${whole(model.taxa.length)} taxa`],
    ['Model', `Version ${status.activeVersion}`, [
      status.pinned && 'pinned; ',
      status.refitting ? 'refitting…' : `${whole(status.newSamples)} new since the last fit`]],
    ['Drift', drift ?? 'No report yet', status.driftStatus
      ? `against version ${status.baselineVersion}`
      : status.baselineVersion > 0 ? `${whole(status.driftPending)} of ${whole(status.driftWindow)} samples towards one`
        : `the baseline needs ${whole(status.baselineSamples)} samples`],
  ]);
}

/**
 * The timeline comes from assignments, and the active model may have made none yet.
 * @param {import('./timeline.js').Timeline} timeline
 * @param {number} version
 * @param {import('../shared/types.js').Model} model
 */
function withActive(timeline, version, model) {
  const names = new Map(model.clusters.map(({id, name}) => [id, name]));
  const marked = timeline.versions.some(mark => mark.version === version);
  return {
    ...timeline,
    clusterNames: Object.fromEntries(
      Object.entries(timeline.clusterNames).map(([id, name]) => [id, names.get(id) ?? name])),
    versions: marked ? timeline.versions
      : [...timeline.versions, {version, position: (timeline.bins.at(-1)?.to ?? 0) + 1}],
  };
}

/** @param {import('./route.js').Scene} scene @returns {import('./route.js').View} */
export function overviewView({cohort}) {
  const head = new Region();
  const clusters = new Region();
  let timeline = {bins: [], clusterNames: {}, versions: [], alerts: []};
  const chart = chartCard({
    title: TITLE,
    note: 'Every sample under the active model. Dashed lines mark when versions came, and the strip above marks drift alerts.',
    tools: tsvButton(TITLE, () => saveTsv(TITLE, timelineColumns(timeline), timeline.bins)),
  });
  chart.hidden = true;
  return {
    content: [head.node, chart, clusters.node],
    async update({status}) {
      const [model, {reports}, latest] = await Promise.all([
        cohort.model(status.activeVersion), cohort.get('drift'), cohort.get('timeline', CURRENT)]);
      const alert = ['warning', 'drift'].includes(status.driftStatus) && reports.at(-1);
      head.show([status, alert], () => [
        figures(status, model),
        status.rescoring && notice('info', `Version ${status.activeVersion} is scoring the cohort again: `,
          `${whole(status.rescoring.done)} of ${whole(status.rescoring.total)} samples so far.`),
        setAsideNotices(status),
        alert && notice(alert.status === 'drift' ? 'error' : 'warning',
          el('strong', {}, alert.status === 'drift' ? 'The cohort has drifted. ' : 'The cohort may be drifting. '),
          whatMoved(alert), ' ', link({view: 'drift', report: alert.number}, 'See what moved')),
      ]);
      timeline = withActive(latest, status.activeVersion, model);
      chart.hidden = timeline.bins.length === 0;
      chart.draw(timelineDrawing(timeline, reports, whatMoved, cohort.palette));
      clusters.show([status.activeVersion, status.clusterNames], () => [clusterTable(model, cohort.palette), warningList(model.warnings)]);
    },
  };
}
