import {chartCard} from '../shared/chart.js';
import {el, notice, tiles} from '../shared/dom.js';
import {separationInWords} from '../shared/evidence.js';
import {whole} from '../shared/format.js';
import {clusterTable, warningList} from '../shared/model.js';
import {saveTsv, tsvButton} from '../shared/table.js';
import {CURRENT, request} from './api.js';
import {driftState, story} from './driftState.js';
import {namingsCard, unmatchedNotice} from './namings.js';
import {setAsideNotice} from './record.js';
import {Region} from './region.js';
import {link} from './route.js';
import {latestRunState} from './runs.js';
import {timelineColumns, timelineDrawing} from './timeline.js';

const TITLE = 'Cluster proportions over time';

/** @param {any} status */
export const rescoringNotice = ({rescoring, activeVersion}) => rescoring && notice('info',
  `Version ${activeVersion} is scoring the cohort again: ${whole(rescoring.done)} of ${whole(rescoring.total)} samples so far.`);

/** @param {any} status @param {import('../shared/types.js').Model} model */
function figures(status, model) {
  return tiles([
    ['Samples', whole(status.assignments), `${whole(status.windowSamples)} in the refit window`],
    ['Clusters', model.clusters.length,
      separationInWords(model) ?? `from ${whole(model.taxa.length)} taxa`],
    ['Model', `Version ${status.activeVersion}`, [
      status.pinned && 'pinned; ',
      status.refitting ? 'refitting…' : `${whole(status.newSamples)} new since the last fit`]],
  ]);
}

/**
 * The timeline comes from assignments, and the active model may have made none yet.
 * @param {import('./timeline.js').Timeline} timeline
 * @param {number} version
 */
function withActive(timeline, version) {
  return timeline.versions.some(mark => mark.version === version) ? timeline
    : {...timeline, versions: [...timeline.versions, {version, position: (timeline.bins.at(-1)?.to ?? 0) + 1}]};
}

/** @param {import('./route.js').Scene} scene @returns {import('./route.js').View} */
export function overviewView({cohort}) {
  const head = new Region();
  const clusters = new Region();
  let timeline = {bins: [], clusterNames: {}, versions: [], alerts: []};
  const chart = chartCard({
    title: TITLE,
    note: 'Under the active model, without controls and excluded samples. Dashed lines mark when versions came, '
      + 'and the strip above marks the samples of each drift alert, past or present.',
    tools: tsvButton(TITLE, () => saveTsv(TITLE, timelineColumns(timeline, cohort), timeline.bins)),
  });
  chart.hidden = true;
  const answer = (question, content) => el('section.answer', {}, el('h2', {}, question), content);
  return {
    content: [head.node, chart, clusters.node],
    async update({status}) {
      const [model, {reports}, {runs}, latest, {namings}] = await Promise.all([cohort.model(status.activeVersion),
        cohort.get('drift'), cohort.get('runs', CURRENT), cohort.get('timeline', CURRENT), request(cohort.path)]);
      const report = reports.at(-1);
      head.show([status, report, runs.slice(-10)], () => [
        el('div.answers', {},
          answer('Is the latest run all right?', latestRunState(runs)),
          answer('Has the cohort changed?', driftState(status, report, cohort, report && status.driftStatus &&
            link({view: 'drift', report: report.number}, status.driftStatus === 'stable' ? 'See the report' : 'See what moved')))),
        unmatchedNotice(status),
        rescoringNotice(status),
        figures(status, model),
      ]);
      timeline = withActive(latest, status.activeVersion);
      chart.hidden = timeline.bins.length === 0;
      chart.draw(timelineDrawing(timeline, reports, one => story(one, cohort), cohort));
      clusters.show([status.activeVersion, status.clusterNames, status.clusterSizes, status.setAside, namings], () => [
        clusterTable(model, cohort.palette, status.clusterSizes),
        setAsideNotice(status),
        namingsCard(namings),
        warningList(model.warnings),
      ]);
    },
  };
}
