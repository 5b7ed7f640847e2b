import {button, card, download, el} from './dom.js';
import {shorten} from './format.js';

/** @typedef {(width: number) => {height: number, option: object}} Drawing ECharts at a width. */

export const INK = '#1c2733';
export const MUTED = '#586675';
const RULE = '#e4e9ee';
const FONT = 'system-ui, Segoe UI, Helvetica, Arial, sans-serif';
const EXPORT_WIDTH = 900;

/** Lines of a tooltip. As nodes, since ECharts would parse a string as HTML. @param {...string} lines */
export const tip = (...lines) =>
  el('div.tip', {}, lines.filter(Boolean).map(line => el('div', {}, shorten(line, 300))));

/** @param {string} name @param {object} [own] */
export function valueAxis(name, own = {}) {
  return {
    type: 'value', name, nameLocation: 'middle', nameGap: 28, nameTextStyle: {color: MUTED},
    axisLine: {show: false}, axisTick: {show: false}, splitLine: {lineStyle: {color: RULE}},
    ...own,
    axisLabel: {color: MUTED, hideOverlap: true, ...own.axisLabel},
  };
}

/** Rows from the top down. They go by position, as labels may repeat. @param {string[]} labels */
export function rowAxis(labels, width) {
  return {
    type: 'category', inverse: true, data: labels.map((_, row) => String(row)),
    axisLine: {show: false}, axisTick: {show: false},
    axisLabel: {
      color: INK, interval: 0, width: width - 12, overflow: 'truncate', ellipsis: '…',
      formatter: row => labels[row],
    },
  };
}

/** @param {string} text */
export const textWidth = text => echarts.format.getTextRect(text, `12px ${FONT}`).width;

/** The room for a `rowAxis`. @param {string[]} labels @param {number} width of the chart */
export const labelRoom = (labels, width) =>
  Math.min(width * 0.38, 18 + labels.reduce((most, label) => Math.max(most, textWidth(label)), 0));

/** A legend along the bottom, and the height that its lines need. @param {string[]} names */
export function legendOf(names, width) {
  const formatter = name => shorten(name, Math.min(44, Math.floor(width / 8)));
  let lines = 1;
  let used = 0;
  for (const name of names) {
    const own = textWidth(formatter(name)) + 31;
    if (used > 0 && used + own > width - 10) {
      lines++;
      used = 0;
    }
    used += own;
  }
  return {
    room: lines * 25 + 6,
    legend: {
      data: names, formatter, left: 0, bottom: 2, padding: 2, itemWidth: 12, itemHeight: 12,
      itemGap: 12, textStyle: {color: INK},
    },
  };
}

/** @param {Drawing} drawing @param {number} width */
function styled(drawing, width) {
  const {height, option} = drawing(width);
  return {
    height,
    option: {
      animation: false, backgroundColor: '#fff', textStyle: {fontFamily: FONT}, ...option,
      tooltip: {confine: true, transitionDuration: 0, borderColor: RULE, ...option.tooltip},
    },
  };
}

/** This version of ECharts does not escape the text of the SVG that it writes itself. */
function svgText({tag, attrs = {}, children = [], text = ''}) {
  const escape = value => String(value).replace(/[&<>"]/g, sign => `&#${sign.charCodeAt(0)};`);
  const attributes = Object.entries(attrs)
    .filter(([, value]) => value != null)
    .map(([name, value]) => ` ${name}="${escape(value)}"`);
  return `<${tag}${attributes.join('')}>${escape(text)}${children.map(svgText).join('')}</${tag}>`;
}

/** A chart that follows its width, and lives as long as it is in the page. */
class ChartElement extends HTMLElement {
  /** @type {Drawing | undefined} */
  #drawing;
  #chart;
  #width = 0;
  #observer = new ResizeObserver(() => {
    if (this.clientWidth !== this.#width) {
      requestAnimationFrame(() => this.#paint());
    }
  });

  connectedCallback() {
    this.#paint();
    this.#observer.observe(this);
  }

  disconnectedCallback() {
    this.#observer.disconnect();
    this.#chart?.dispose();
    this.#chart = undefined;
  }

  /** @param {Drawing} drawing */
  draw(drawing) {
    this.#drawing = drawing;
    this.#paint();
  }

  #paint() {
    this.#width = this.clientWidth;
    if (!this.#drawing || this.#width === 0) {
      return;
    }
    const {height, option} = styled(this.#drawing, this.#width);
    const size = {width: this.#width, height};
    this.style.height = `${height}px`;
    if (!this.#chart) {
      this.#chart = echarts.init(this, null, size);
      // A mark with an `href` is a link.
      this.#chart.on('click', ({data}) => data?.href && location.assign(data.href));
    }
    this.#chart.setOption(option, true);
    this.#chart.resize(size);
  }

  /** @param {string} title @param {'svg' | 'png'} format */
  save(title, format) {
    const {height, option} = styled(this.#drawing, EXPORT_WIDTH);
    const size = {width: EXPORT_WIDTH, height};
    if (format === 'svg') {
      const copy = echarts.init(null, null, {...size, renderer: 'svg', ssr: true});
      copy.setOption(option);
      const text = svgText(copy.getZr().painter.renderToVNode({useViewBox: true}));
      copy.dispose();
      download(title, format, new Blob([text], {type: 'image/svg+xml'}));
    } else {
      const copy = echarts.init(el('div'), null, size);
      copy.setOption(option);
      copy.renderToCanvas({pixelRatio: 3}).toBlob(blob => download(title, format, blob));
      copy.dispose();
    }
  }
}
customElements.define('taxamix-chart', ChartElement);

/**
 * @param {{title: string, note?: string, tools?: import('./dom.js').Content}} head
 * @param {Drawing} [drawing]
 * @returns {HTMLElement & {draw: (drawing: Drawing) => void}}
 */
export function chartCard({title, note, tools}, drawing) {
  const chart = el('taxamix-chart', {role: 'img', 'aria-label': `${title}. ${note ?? ''}`});
  chart.draw(drawing);
  const saves = ['SVG', 'PNG'].map(format => button(format,
    () => chart.save(title, format.toLowerCase()), {'aria-label': `${title} as ${format}`}));
  return Object.assign(card({title, note, tools: [saves, tools]}, chart),
    {draw: next => chart.draw(next)});
}
