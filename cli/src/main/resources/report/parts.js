// What every page draws with. A user's text reaches the page only as a text node or as a chart's label.
'use strict';
const data = JSON.parse(document.getElementById('data').textContent);
const COLOURS = ['#1f5fa8', '#d1661a', '#2a8a6b', '#8a4fa3', '#b8364a', '#6b7785', '#a68a0d', '#1d9bb5'];
const charts = [];

function element(id) { return document.getElementById(id); }

function append(parent, tag, text) {
  const child = parent.appendChild(document.createElement(tag));
  child.textContent = text || '';
  return child;
}

function fixed(number, decimals) {
  const parts = Math.abs(number).toFixed(decimals).split('.');
  parts[0] = parts[0].replace(/\B(?=(\d{3})+$)/g, ',');
  return (number < 0 && /[1-9]/.test(parts.join('')) ? '\u2212' : '') + parts.join('.');
}

// The decimals that show the largest of some numbers to four figures.
function decimalsFor(numbers) {
  const largest = numbers.reduce((most, number) => Math.max(most, Math.abs(number || 0)), 0);
  return largest === 0 ? 0 : Math.min(10, Math.max(0, 3 - Math.floor(Math.log10(largest))));
}

function money(number) { return fixed(number, decimalsFor([number])); }

function count(number, thing, things) { return fixed(number, 0) + ' ' + (number === 1 ? thing : things); }

// A column is its heading, a function of a row and its index, and optionally its decimals. An empty one is left out.
function table(id, rows, columns) {
  element(id).textContent = '';
  const head = append(append(element(id), 'thead'), 'tr');
  const body = append(element(id), 'tbody');
  const lines = rows.map(() => append(body, 'tr'));
  columns.forEach(column => {
    const values = rows.map(column[1]);
    if (values.some(value => value !== undefined)) {
      const decimals = column.length > 2 ? column[2] : decimalsFor(values.filter(value => typeof value === 'number'));
      append(head, 'th', column[0]);
      values.forEach((value, i) => append(lines[i], 'td', typeof value === 'number' ? fixed(value, decimals) : value));
    }
  });
}

function draw(id, option) {
  const chart = echarts.getInstanceByDom(element(id)) || echarts.init(element(id), null, {renderer: 'svg'});
  chart.setOption(Object.assign({
    animation: false,
    color: COLOURS,
    textStyle: {fontFamily: 'system-ui, Helvetica, Arial, sans-serif'},
    grid: {left: 12, right: 28, top: 30, bottom: 26, containLabel: true},
    tooltip: {renderMode: 'richText', confine: true, valueFormatter: money}
  }, option), true);
  charts.push(chart);
}

function axis(name, extra) {
  return Object.assign({type: 'value', name: name, nameLocation: 'middle', nameGap: 26, splitLine: {lineStyle: {color: '#edf0f3'}}}, extra);
}

function percentAxis(extra) { return axis('', Object.assign({axisLabel: {formatter: '{value}%'}}, extra)); }

function labels(names, extra) {
  const size = names.length > 20 ? 9 : 11;
  return Object.assign({type: 'category', data: names, axisTick: {show: false},
    axisLabel: {interval: names.length > 60 ? 'auto' : 0, fontSize: size, width: 130, overflow: 'truncate'}}, extra);
}

function keepIf(id, wanted, paint) {
  if (wanted) {
    paint();
  } else {
    element(id + '-section').remove();
  }
}

window.addEventListener('resize', () => charts.forEach(chart => chart.resize()));
