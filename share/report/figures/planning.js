// The forecast of power, by number of units and fold change.

function addPower(host, {forecast, paired}) {
  const curves = d3.nest().key(([, change]) => change).entries(forecast.points);
  const dashes = ['1.5 3', '5 3', 'none', '10 3 2 3'];
  const units = curves[0].values.map(([count]) => count);
  const plot = addPlot(host, {
    title: 'How many units does a new study need?',
    caption:
        `${
            forecast
                .sentence} Here "most" means 80%, which the grey line marks. The forecast assumes that new units vary as these do, ` +
        `and that ${d3.format('~%')(forecast.share)} of the ${
            report.noun}s differ. It does not tell which ones.`,
    height: 250,
    x: d3.scaleLog().domain(d3.extent(units)),
    y: d3.scaleLinear().domain([0, 1.02]),
    xLabel: paired ? 'Units in each class, paired as here' : 'Units in each class',
    yLabel: 'Share of the changes that is found',
    xTicks: axis => axis.tickValues(units).tickFormat(String),
    yTicks: axis => axis.tickFormat(d3.format('.0%')),
    keys: curves.map(({key}, i) => ({label: `${key}-fold`, colour: COLOURS.ink, dash: dashes[i]})),
  });
  drawLine(plot, d3.extent(units).map(end => [end, 0.8]), COLOURS.faint, {'stroke-width': 3});
  curves.forEach(({key, values}, i) => {
    const points = values.map(([count, , power]) => [count, power]);
    // The sentence's own figure is a point of the twofold curve.
    if (key === '2' && forecast.units > units[0] && forecast.units < d3.max(units) &&
        !units.includes(forecast.units))
      points.splice(d3.bisect(units, forecast.units), 0, [forecast.units, 0.8]);
    drawLine(plot, points, COLOURS.ink, {class: 'power', 'stroke-dasharray': dashes[i]});
  });
}
