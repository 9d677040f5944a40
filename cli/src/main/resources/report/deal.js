// Draws a deal's page.
(function () {
  const tranches = data.price.tranches;
  const MOST_LINES = 12;

  function heading() {
    const times = data.price.times;
    const children = data.risk.children.length;
    document.title = data.title;
    element('title').textContent = data.title;
    element('facts').textContent = [
      count(data.names, 'name', 'names'),
      children ? count(children, 'child', 'children') + ' on ' + count(data.risk.pools.length, 'pool', 'pools') : 'one pool',
      'notional ' + money(data.base),
      fixed(times[times.length - 1], 2) + ' years',
      data.valuationDate && 'valued ' + data.valuationDate
    ].filter(Boolean).join(' \u00b7 ');
  }

  function prices() {
    const price = data.price;
    const strikes = decimalsFor(tranches.map(t => t.detach));
    table('prices', tranches, [
      ['Tranche', t => t.name], ['Attach', t => t.attach, strikes], ['Detach', t => t.detach, strikes],
      ['Par spread, bp', t => t.parSpreadBp, 2],
      ['Std error, bp', t => t.standardErrorBp, 2],
      ['Expected loss', t => fixed(100 * t.expectedLoss[t.expectedLoss.length - 1] / t.notional, 2) + '%'],
      ['Protection', (t, i) => data.terms[i].side === 'BUY' ? 'bought' : 'sold'],
      ['Coupon, bp', (t, i) => data.terms[i].couponBp < 0 ? undefined : data.terms[i].couponBp, 0],
      ['Upfront, %', t => t.upfrontPercent, 3], ['Value', t => t.presentValue]]);
    element('engine').textContent = 'Engine ' + price.engine + (price.paths ? ', ' + fixed(price.paths, 0) + ' paths' : '') + ': ' + price.engineReason + '. '
        + (price.errorBound > 0 ? 'It is an approximation, whose error on such a deal is within ' + fixed(100 * price.errorBound, 2) + '% of a spread.'
        : price.paths ? 'Its only error is that of sampling.' : 'Its only error is that of the factor integral.');
    data.warnings.forEach(warning => append(element('warnings'), 'li', warning));
  }

  // A line for each tranche, as a share of its notional, from today's amount and one for each date.
  function overTime(id, today, later) {
    draw(id, {
      legend: {type: 'scroll', top: 0, itemWidth: 14, itemHeight: 2, icon: 'rect'},
      tooltip: {renderMode: 'richText', confine: true, trigger: 'axis', valueFormatter: value => fixed(value, 2) + '%'},
      xAxis: axis('Years', {max: 'dataMax', axisLabel: {formatter: value => String(Math.round(100 * value) / 100)}}),
      yAxis: percentAxis(),
      series: tranches.slice(0, MOST_LINES).map(t => ({
        name: t.name, type: 'line', showSymbol: false,
        data: [[0, 100 * today(t) / t.notional]].concat(data.price.times.map((time, d) => [time, 100 * later(t, d) / t.notional]))
      }))
    });
  }

  function losses() { overTime('losses', t => t.realisedLoss, (t, d) => t.expectedLoss[d]); }

  function balances() { overTime('balances', t => t.outstanding, (t, d) => t.flows[d].balance); }

  function flows() {
    const periods = tranches[Math.max(0, element('paying').selectedIndex)].flows;
    draw('flows', {
      legend: {top: 0, itemWidth: 14, itemHeight: 8},
      tooltip: {renderMode: 'richText', confine: true, trigger: 'axis', valueFormatter: money},
      xAxis: {type: 'category', data: periods.map(each => fixed(each.years, 2)), name: 'Years', nameLocation: 'middle', nameGap: 26, axisTick: {show: false}},
      yAxis: axis(''),
      series: ['Premium', 'Loss', 'Principal'].map(part => ({name: part, type: 'bar', stack: 'all', data: periods.map(each => each[part.toLowerCase()])}))
    });
  }

  // The chance of passing each loss, whose area between two strikes is that tranche's expected loss.
  function law() {
    const points = [];
    let beyond = 1;
    data.law.probabilities.forEach((chance, i) => {
      beyond -= chance;
      if (beyond > 1e-5) {
        points.push([i * data.law.step, 100 * beyond], [(i + 1) * data.law.step, 100 * beyond]);
      }
    });
    const strikes = data.basket ? [] : tranches.slice(0, MOST_LINES).map(t => t.attach).concat(tranches.slice(0, MOST_LINES).map(t => t.detach))
        .filter((strike, i, all) => strike > 0 && all.indexOf(strike) === i);
    const end = Math.max(points.length ? points[points.length - 1][0] : 0, Math.max.apply(null, strikes.concat(data.law.step)));
    draw('law', {
      grid: {left: 12, right: 28, top: 42, bottom: 26, containLabel: true},
      tooltip: {renderMode: 'richText', confine: true, trigger: 'axis', valueFormatter: value => money(value) + '%'},
      xAxis: axis(data.risk.children.length ? 'The children\u2019s total loss' : 'The pool\u2019s loss', {max: end, splitLine: {show: false}, axisLabel: {showMaxLabel: false}}),
      yAxis: percentAxis({type: 'log'}),
      series: [{
        type: 'line', showSymbol: false, data: points, areaStyle: {origin: 'start', opacity: 0.12},
        markLine: {symbol: 'none', silent: true, lineStyle: {color: '#6b7785'},
          data: strikes.map(strike => ({xAxis: strike, label: {fontSize: 10, rotate: strikes.length > 6 ? 90 : 0, align: strikes.length > 6 ? 'left' : 'center',
            verticalAlign: strikes.length > 6 ? 'middle' : 'bottom', formatter: Math.round(1000 * strike / data.base) / 10 + '%'}}))}
      }]
    });
    element('law-note').textContent = 'The chance of a greater loss, with the strikes marked. No loss: ' + fixed(100 * data.law.probabilities[0], 1) + '%. Mean '
        + money(data.law.mean) + '; at 99%, quantile ' + money(data.law.quantile) + ' and expected shortfall ' + money(data.law.shortfall) + '.';
  }

  function greeks() {
    table('greeks', data.risk.tranches, [
      ['Tranche', t => t.name], ['Spread DV01', t => t.spreadDv01], ['Std error', t => t.spreadDv01StandardError], ['Gamma, per bp\u00b2', t => t.spreadGamma],
      ['Correlation +0.01', t => t.correlation01], ['Rates +1 bp', t => t.rate01], ['Theta, a day', t => t.theta], ['Index hedge ratio', t => t.tradedIndexHedgeRatio, 2]]);
    element('risk-note').textContent = 'Changes in the holder\u2019s value, from engine ' + data.risk.engine + ' by ' + (data.risk.method === 'pathwise' ? 'pathwise slope' : data.risk.method)
        + 's. A tranche with no coupon is at its par spread. A hedge is protection to sell, in the standard contract.'
        + (data.someNames ? ' Only the names whose default would cost the pools most were repriced.' : '');
  }

  function largest() {
    const names = data.risk.tranches[Math.max(0, element('tranche').selectedIndex)].names;
    draw('largest', {
      grid: {left: 12, right: 28, top: 8, bottom: 26, containLabel: true},
      xAxis: axis('CS01', {axisLabel: {hideOverlap: true}}),
      yAxis: labels(names.map(name => name.name), {inverse: true}),
      series: [{type: 'bar', barMaxWidth: 16, data: names.map(name => name.cs01)}]
    });
    table('names', names, [
      ['Name', n => n.name], ['CS01', n => n.cs01], ['Std error', n => n.cs01StandardError], ['Jump to default', n => n.jumpToDefault],
      ['Recovery +0.01', n => n.recovery01], ['CDS hedge', n => n.tradedCdsHedge]]);
  }

  function tall(id, rows) { element(id).style.height = Math.max(300, Math.min(640, 70 + 14 * rows)) + 'px'; }

  function overlap() {
    const pools = data.risk.pools;
    const names = pools.map(pool => pool.pool);
    const cells = [];
    let most = 1;
    pools.forEach((pool, row) => pool.overlap.forEach((share, column) => {
      if (row !== column) {
        cells.push([column, row, Math.round(100 * share)]);
        most = Math.max(most, Math.round(100 * share));
      }
    }));
    const across = labels(names);
    across.axisLabel.rotate = pools.length > 8 ? 90 : 0;
    across.axisLabel.width = 70;
    tall('overlap', data.risk.children.length);
    draw('overlap', {
      grid: {left: 12, right: 64, top: 8, bottom: 8, containLabel: true},
      tooltip: {renderMode: 'richText', confine: true, formatter: cell => names[cell.value[1]] + ' in ' + names[cell.value[0]] + ': ' + cell.value[2] + '%'},
      xAxis: across,
      yAxis: labels(names, {inverse: true}),
      visualMap: {min: 0, max: most, right: 0, top: 'middle', itemWidth: 12, text: [most + '%', '0%'], inRange: {color: ['#f1f6fb', '#7fb0de', '#174a85']}},
      series: [{type: 'heatmap', progressive: 0, data: cells, itemStyle: {borderColor: '#fff', borderWidth: pools.length > 20 ? 0 : 1},
        label: {show: pools.length <= 12, fontSize: 11, formatter: cell => cell.value[2] + '%'}}]
    });
  }

  function children() {
    const all = data.risk.children;
    tall('children', all.length);
    draw('children', {
      grid: {left: 12, right: 28, top: 8, bottom: 8, containLabel: true},
      xAxis: percentAxis(),
      yAxis: labels(all.map(child => child.name), {inverse: true}),
      series: [{type: 'bar', barMaxWidth: 16, color: COLOURS[2], data: all.map(child => 100 * child.expectedLossShare)}]
    });
  }

  function skew() {
    draw('skew', {
      xAxis: axis('Detachment', {axisLabel: {formatter: '{value}%'}}),
      yAxis: axis('', {min: 0, max: 1}),
      series: [{type: 'line', showSymbol: false, data: data.skew[1]}, {type: 'scatter', color: COLOURS[0], data: data.skew[0]}]
    });
  }

  function mixture() {
    draw('mixture', {
      xAxis: labels(data.mixture.map(each => fixed(each[0], 3)), {name: 'Correlation', nameLocation: 'middle', nameGap: 26}),
      yAxis: percentAxis(),
      series: [{type: 'bar', barMaxWidth: 40, data: data.mixture.map(each => 100 * each[1])}]
    });
  }

  ['tranche', 'paying'].forEach(id => tranches.forEach(t => append(element(id), 'option', t.name)));
  element('paying').addEventListener('change', flows);
  element('tranche').addEventListener('change', largest);
  [heading, prices, losses, law, balances, flows, greeks, largest].forEach(part => part());
  keepIf('overlap', data.risk.pools.length > 1, overlap);
  keepIf('children', data.risk.children.length > 1, children);
  keepIf('skew', data.skew.length > 0, skew);
  keepIf('mixture', data.mixture.length > 0, mixture);
})();
