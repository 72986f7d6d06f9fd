// Puts the page together.

const MOST_PRINTED_COMPARISONS = 10;

function showComparison(section, comparison) {
  section.node().replaceChildren(document.getElementById('comparison-template').content.cloneNode(true));
  section.select('h2').text(comparison.title);
  const detail = section.select('.detail');
  const chooseAndReveal = row => {
    choose(row);
    detail.node().scrollIntoView({block: 'nearest', behavior: 'smooth'});
  };
  const overview = section.select('.overview');
  if (report.spectra)
    addMeanSpectra(overview, comparison, chooseAndReveal);
  const ringInVolcano = addVolcano(overview, comparison, chooseAndReveal);
  for (const sign of [1, -1])
    addTopFeatures(overview, comparison, sign, chooseAndReveal);
  const markInTable = setUpTable(section, comparison, choose);
  addThresholdFigures(section.select('.threshold'), comparison);

  function choose(row) {
    ringInVolcano(row);
    markInTable(row);
    showDetail(detail, comparison, row);
  }
  choose(rowsOf(comparison)[0]);
}

/** Paper has no menu, so it also gets the comparisons that are not on the screen. */
function addOtherComparisons(host, shown) {
  const others = report.comparisons.filter(comparison => comparison !== shown);
  for (const comparison of others.slice(0, MOST_PRINTED_COMPARISONS - 1))
    showComparison(host.append('section'), comparison);
  if (others.length >= MOST_PRINTED_COMPARISONS)
    host.append('p').text(
        `Only ${MOST_PRINTED_COMPARISONS} of the ${others.length + 1} comparisons are printed.`);
}

function showReport() {
  const {comparisons} = report;
  const menu = d3.select('#picker').property('hidden', comparisons.length < 2).select('select');
  const shown = () => comparisons[menu.property('selectedIndex')];
  const show = () => showComparison(d3.select('#comparison'), shown());
  menu.selectAll('option')
      .data(comparisons)
      .join('option')
      .text(pair => `${pair.title} (${pair.discoveries} found)`);
  menu.property('selectedIndex', Math.max(0, comparisons.findIndex(pair => pair.discoveries > 0)))
      .on('change', show);
  show();
  addQualityFigures(d3.select('#quality .figures'));

  const others = d3.select('#other-comparisons');
  addEventListener('beforeprint', () => {
    addOtherComparisons(others.text(''), shown());
    d3.selectAll('section').dispatch('paper', {detail: true});
  });
  addEventListener('afterprint', () => {
    others.text('');
    d3.select('#comparison').dispatch('paper', {detail: false});
  });
}

document.addEventListener('DOMContentLoaded', showReport);
