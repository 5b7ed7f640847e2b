import {fill} from '../shared/dom.js';
import {runReport} from '../shared/run.js';

// Draws the report.html of qc from the data that it holds.

fill(document.getElementById('results'),
  JSON.parse(document.getElementById('data').textContent).runs.map(run => runReport(run, id => id)));
