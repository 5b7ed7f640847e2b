import {fill} from '../shared/dom.js';
import {Palette} from '../shared/palette.js';
import {runReport} from '../shared/run.js';

// Draws the report.html of qc from the data that it holds.

function showRuns({runs, clusters}) {
  const palette = new Palette().learn(clusters);
  fill(document.getElementById('results'), runs.map(run => runReport(run, id => id, clusters, palette)));
}

showRuns(JSON.parse(document.getElementById('data').textContent));
