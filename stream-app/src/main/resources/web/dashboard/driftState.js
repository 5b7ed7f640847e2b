import {el, notice} from '../shared/dom.js';
import {clusterLabel, counted, whole} from '../shared/format.js';
import {link} from './route.js';

// Whether the cohort has changed, in the words that every view uses.

/** @param {any} status */
export const baselineToCome = status => `Drift is measured against a baseline of at least ${counted(status.baselineSamples, 'sample')}, `
  + `and the cohort has ${whole(status.windowSamples)}. Those, and whatever is sent until there are enough, will become it. `
  + 'So send normal samples first.';

/** A report's summary, and where the active model has put its misfits. @param {any} report @param {import('./api.js').Cohort} cohort */
export function story({summary, newClusters = {}}, cohort) {
  return [summary, ...Object.entries(newClusters).map(([id, samples]) =>
    `A later model has put ${whole(samples)} of its samples in a new cluster, ${clusterLabel(id, cohort.cluster(id).name)}.`)].join(' ');
}

/** @param {any} status @param {any} report the latest, if any */
function withoutReport(status, report) {
  const ended = report && report.status !== 'stable' && `The alarm of report ${report.number} has ended, `
    + `since ${report.samplesGone ? 'its samples are gone' : 'the baseline was reset or most of its samples are gone'}. `;
  return [ended, `The next report needs ${counted(status.driftWindow, 'sample')}, of which ${whole(status.driftPending)} have arrived.`];
}

/**
 * @param {any} status
 * @param {any} report the latest, if any
 * @param {import('./api.js').Cohort} cohort
 * @param {import('../shared/dom.js').Content} [more]
 */
export function driftState(status, report, cohort, more) {
  const told = report?.status === status.driftStatus && story(report, cohort);
  const [kind, headline, detail] = {
    no_baseline: ['info', 'There is no baseline yet.', [baselineToCome(status),
      el('span.changes', {}, ' To keep what comes next out of it, ', link({view: 'models'}, 'set the baseline now'), '.')]],
    no_report: ['info', report ? 'No alarm, and no new report yet.' : 'No report yet.', withoutReport(status, report)],
    too_few: ['info', 'Too few to tell.', report?.notes?.join(' ')],
    stable: ['good', 'The cohort is stable.', told],
    warning: ['warning', 'The cohort may be drifting.', told],
    drift: ['error', 'The cohort has drifted.', told],
  }[status.driftState];
  const node = notice(kind, el('p', {}, el('strong', {}, headline), ' ', detail, ' ', more));
  node.id = 'drift-state';
  return node;
}
