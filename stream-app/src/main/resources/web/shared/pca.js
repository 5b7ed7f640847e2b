import {legendOf, tip, valueAxis} from './chart.js';
import {clusterLabel, percent} from './format.js';

/** The square root of the 95% point of chi-squared with two degrees of freedom. */
const ELLIPSE_RADIUS = 2.4477;

/** The outline that holds 95% of a normal fitted to the points. @param {number[][]} points */
function ellipse(points) {
  const mean = of => points.reduce((sum, point) => sum + of(point), 0) / points.length;
  const centre = [mean(point => point[0]), mean(point => point[1])];
  const covariance = (j, k) => mean(point => (point[j] - centre[j]) * (point[k] - centre[k]))
    * points.length / (points.length - 1);
  const a = Math.sqrt(covariance(0, 0));
  const b = a > 0 ? covariance(0, 1) / a : 0;
  const c = Math.sqrt(Math.max(0, covariance(1, 1) - b * b));
  return Array.from({length: 73}, (_, step) => {
    const [u, v] = [Math.cos, Math.sin].map(wave => ELLIPSE_RADIUS * wave(step * Math.PI / 36));
    return [centre[0] + a * u, centre[1] + b * u + c * v];
  });
}

/**
 * @param {import('./types.js').Model} model
 * @param {import('./types.js').Overview['pca']} pca
 * @param {import('./palette.js').Palette} palette
 * @param {(sampleId: string) => string} [sampleHref]
 * @returns {import('./chart.js').Drawing}
 */
export function pcaDrawing(model, pca, palette, sampleHref) {
  const names = model.clusters.map(({id, name}) => clusterLabel(id, name));
  const series = model.clusters.flatMap(({id}, index) => {
    const points = pca.points.filter(point => point[2] === index);
    const color = palette.colour(id);
    return [{
      type: 'scatter', name: names[index], symbol: palette.symbol(id), color, progressive: 0,
      symbolSize: pca.points.length > 600 ? 5.5 : 8, itemStyle: {opacity: 0.7},
      data: points.map(([x, y, , sample]) => ({value: [x, y], sample, href: sampleHref?.(sample)})),
    }, {
      type: 'line', name: names[index], color, symbol: 'none', silent: true,
      lineStyle: {width: 1.5}, data: points.length > 2 ? ellipse(points) : [],
    }];
  });
  const axis = (k, own) => valueAxis(`PC${k + 1} (${percent(pca.explained[k])})`, own);
  return width => {
    const {legend, room} = legendOf(names, width);
    return {
      height: Math.min(440, Math.max(300, width * 0.8)) + room,
      option: {
        legend, series, grid: {left: 48, right: 14, top: 10, bottom: room + 48},
        xAxis: axis(0), yAxis: axis(1, {nameGap: 32}),
        tooltip: {formatter: ({data, seriesName}) => tip(data.sample, seriesName)},
      },
    };
  };
}
