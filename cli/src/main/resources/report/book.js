// Draws a book's page.
(function () {
  const MOST_NAMES = 15;
  const MOST_TRADES = 25;
  const MEASURES = [['CS01', 'cs01'], ['Remapped CS01', 'remappedCs01'], ['Jump to default', 'jumpToDefault'],
    ['With no recovery', 'jumpToZeroRecovery']];

  function first(rows, key, most) {
    return rows.slice().sort((a, b) => Math.abs(b[key]) - Math.abs(a[key])).slice(0, most);
  }

  function years(time) { return String(Math.round(100 * time) / 100) + 'y'; }

  function heading() {
    document.title = data.title;
    element('title').textContent = data.title;
    element('facts').textContent = [count(data.trades.length, 'trade', 'trades'), count(data.names.length, 'name', 'names'),
      data.valuationDate && 'valued ' + data.valuationDate].filter(Boolean).join(' \u00b7 ');
  }

  function trades() {
    table('trades', [data].concat(first(data.trades, 'spreadDv01', MOST_TRADES)), [
      ['Trade', (t, i) => i === 0 ? 'Book' : t.id], ['Value', t => t.presentValue], ['Spread DV01', t => t.spreadDv01],
      ['Std error', t => t.spreadDv01StandardError], ['Gamma, per bp\u00b2', t => t.spreadGamma], ['Correlation +0.01', t => t.correlation01],
      ['Rates +1 bp', t => t.rate01], ['Theta, a day', t => t.theta], ['Engine', t => t.engine]]);
    element('trades-note').textContent = 'Changes in the holder\u2019s value.'
      + (data.trades.length > MOST_TRADES ? ' The ' + MOST_TRADES + ' trades with the most spread risk are listed.' : '');
    data.failed.forEach(trade => append(element('warnings'), 'li', 'Trade "' + trade.id + '" is left out: ' + trade.error));
    data.warnings.forEach(warning => append(element('warnings'), 'li', warning));
  }

  function largest() {
    const measure = MEASURES[Math.max(0, element('measure').selectedIndex)];
    const names = first(data.names, measure[1], MOST_NAMES);
    draw('largest', {
      grid: {left: 12, right: 28, top: 8, bottom: 26, containLabel: true},
      xAxis: axis(measure[0], {axisLabel: {hideOverlap: true}}), yAxis: labels(names.map(name => name.name), {inverse: true}),
      series: [{type: 'bar', barMaxWidth: 16, data: names.map(name => name[measure[1]])}]
    });
    table('names', names, [['Name', n => n.name]].concat(MEASURES.map(each => [each[0], n => n[each[1]]])));
  }

  function bars(id, points, label) {
    keepIf(id, points.length > 0, () => draw(id, {
      xAxis: labels(points.map(label)), yAxis: axis(''), series: [{type: 'bar', barMaxWidth: 40, data: points.map(point => point.value)}]
    }));
  }

  function byTenor() {
    const sums = new Map();
    data.names.forEach(name => (name.quoteYears || []).forEach((time, k) => sums.set(time, (sums.get(time) || 0) + name.cs01ByQuote[k])));
    return Array.from(sums.keys()).sort((a, b) => a - b).map(time => ({years: time, value: sums.get(time)}));
  }

  MEASURES.forEach(measure => append(element('measure'), 'option', measure[0]));
  element('measure').addEventListener('change', largest);
  [heading, trades, largest].forEach(part => part());
  bars('tenors', byTenor(), point => years(point.years));
  bars('indices', data.indexDv01, point => point.index + ' ' + point.maturity);
  bars('skews', data.baseCorrelation01, point => (point.index ? point.index + ' ' : '') + point.point);
  bars('rates', data.rate01ByPillar, point => years(point.years));
})();
