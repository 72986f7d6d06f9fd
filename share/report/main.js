// Puts the page together.

function startComparison(section, comparison) {
  section.node().replaceChildren(document.getElementById('comparison-template').content.cloneNode(true));
  section.attr('data-comparison', comparison.title);
  section.select('h2').text(`The strongest ${report.noun}s: ${comparison.title}`);
}

/** Returns a function that rings the chosen row. */
function addOverview(host, comparison, reveal) {
  if (comparison.forecast)
    addPower(host, comparison);
  const ringInVolcano = addVolcano(host, comparison, reveal);
  addHeatMap(host, comparison, reveal);
  if (report.spectra)
    addMeanSpectra(host, comparison, reveal);
  addZHistogram(host, comparison);
  addErrorCurve(host, comparison);
  return ringInVolcano;
}

function showOnScreen(comparison, chosen) {
  const section = d3.select('#comparison');
  const overview = d3.select('#overview').attr('data-comparison', comparison.title);
  overview.select('h2').text(`Overview${comparesPairs() ? ' and planning' : ''}: ${comparison.title}`);
  const ringInVolcano = addOverview(overview.select('.figures').text(''), comparison, row => {
    choose(row);
    section.node().scrollIntoView({behavior: 'smooth'});
  });
  startComparison(section, comparison);
  const markInTable = setUpTable(section, comparison, choose);

  function choose(row) {
    markInTable(row);
    showDetail(section.select('.detail'), comparison, row);
    ringInVolcano(row);
    chosen(row);
  }
  choose(rowsOf(comparison)[0]);
}

function showReport() {
  const {comparisons} = report;
  const menu = d3.select('#picker').property('hidden', comparisons.length < 2).select('select');
  const shown = () => comparisons[menu.property('selectedIndex')];
  let chosen = null;
  const show = () => showOnScreen(shown(), row => {
    chosen = row;
  });
  menu.selectAll('option')
      .data(comparisons)
      .join('option')
      .text(pair => `${pair.title} (${pair.discoveries} found)`);
  menu.property('selectedIndex', Math.max(0, comparisons.findIndex(pair => pair.discoveries > 0)))
      .on('change', show);
  d3.selectAll('#outcomes button')
      .on('click', (_, index) => menu.property('selectedIndex', index).dispatch('change'));
  show();
  addQualityFigures(d3.select('#quality .figures'));
  addEventListener('beforeprint', () => drawPrintout(shown(), chosen));
  addEventListener('afterprint', clearPrintout);
}

document.addEventListener('DOMContentLoaded', showReport);
