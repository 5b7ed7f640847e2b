import {INK, MUTED, labelRoom, legendOf, rowAxis, textWidth, tip, valueAxis} from './chart.js';
import {clusterLabel, percent, shorten, taxonLabel} from './format.js';

// Shares are drawn by their square roots, so that rare taxa show beside common ones.

export const HEAT_MAP_TAXA = 30;

/** @param {number} most the largest share @param {string} name */
export function shareAxis(most, name) {
  const max = Math.max(0.2, Math.ceil(Math.sqrt(most) * 5) / 5);
  return valueAxis(`${name} (square-root scale)`, {
    min: 0, max, interval: max > 0.6 ? 0.2 : 0.1,
    axisLabel: {formatter: root => `${Math.round(100 * root * root)}%`},
  });
}

/** The positions of the largest values, largest first. @param {number[]} values @param {number} most */
export const largest = (values, most) =>
  [...values.keys()].sort((a, b) => values[b] - values[a]).slice(0, most);

/**
 * @param {import('./types.js').Model} model
 * @param {import('./types.js').Overview['boxes']} boxes
 * @param {import('./palette.js').Palette} palette
 * @returns {import('./chart.js').Drawing}
 */
export function boxDrawing(model, boxes, palette) {
  const names = model.clusters.map(({id, name}) => clusterLabel(id, name));
  const labels = boxes.map(({taxon}) => taxonLabel(taxon));
  const most = Math.max(...boxes.flatMap(box => box.clusters.flat()));
  const series = model.clusters.map(({id}, index) => ({
    type: 'boxplot', name: names[index], boxWidth: [3, 14],
    itemStyle: {color: `${palette.colour(id)}66`, borderColor: palette.colour(id), borderWidth: 1.2},
    data: boxes.map(box => box.clusters[index].map(Math.sqrt)),
  }));
  const formatter = ({seriesIndex, dataIndex}) => {
    const [low, first, median, third, high] = boxes[dataIndex].clusters[seriesIndex].map(percent);
    return tip(boxes[dataIndex].taxon, names[seriesIndex], `Median ${median}`,
      `Quartiles ${first} to ${third}`, `Whiskers ${low} to ${high}`);
  };
  return width => {
    const {legend, room} = legendOf(names, width);
    const left = labelRoom(labels, width);
    return {
      height: boxes.length * Math.max(30, names.length * 8 + 6) + room + 54,
      option: {
        legend, series, tooltip: {formatter}, grid: {left, right: 20, top: 6, bottom: room + 48},
        xAxis: shareAxis(most, 'Reads'),
        yAxis: {...rowAxis(labels, left), splitArea: {show: true, areaStyle: {color: ['#fff', '#f4f6f9']}}},
      },
    };
  };
}

/** @param {import('./types.js').Model} model @returns {import('./chart.js').Drawing} */
export function heatMapDrawing({taxa, clusters}) {
  const peaks = taxa.map((_, t) => Math.max(...clusters.map(cluster => cluster.composition[t])));
  const rows = largest(peaks, HEAT_MAP_TAXA);
  const labels = rows.map(t => taxonLabel(taxa[t]));
  const max = Math.sqrt(peaks[rows[0]]);
  const data = rows.flatMap((t, row) => clusters.map(({composition}, column) => ({
    value: [column, row, Math.sqrt(composition[t])], share: composition[t],
    label: {color: Math.sqrt(composition[t]) > 0.63 * max ? '#fff' : INK},
  })));
  const names = clusters.map(({id, name}) => shorten(clusterLabel(id, name), 24));
  const longest = Math.max(...names.map(textWidth));
  return width => {
    const left = labelRoom(labels, width);
    const cell = (width - left) / clusters.length;
    const upright = 1.15 * longest + 6 > cell;
    const top = upright ? 1.15 * longest + 16 : 26;
    return {
      height: rows.length * 22 + top + 40,
      option: {
        grid: {left, right: 2, top, bottom: 40},
        xAxis: {
          ...rowAxis(names, 300), inverse: false, position: 'top',
          axisLabel: {
            color: INK, fontWeight: 'bold', interval: 0, rotate: upright ? 90 : 0,
            formatter: column => names[column],
          },
        },
        yAxis: rowAxis(labels, left),
        visualMap: {
          min: 0, max, orient: 'horizontal', right: 0, bottom: 0, itemWidth: 10, hoverLink: false,
          text: [percent(max * max), '0%'], textStyle: {color: MUTED},
          inRange: {color: ['#f6f9fc', '#bcd7ea', '#5b9fcd', '#1a5f9e', '#0b3566']},
        },
        series: {
          type: 'heatmap', data, progressive: 0, itemStyle: {borderColor: '#fff', borderWidth: 1.5},
          label: {
            show: cell >= 36, fontSize: 11,
            formatter: ({data: {share}}) => (share < 0.0005 ? '' : percent(share)),
          },
        },
        tooltip: {
          formatter: ({data: {value: [column, row], share}}) => tip(taxa[rows[row]],
            clusterLabel(clusters[column].id, clusters[column].name), `Mean share ${percent(share)}`),
        },
      },
    };
  };
}
