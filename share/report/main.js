// Puts the page together.

const MOST_PRINTED_COMPARISONS = 10;

/** Returns what chooses a row. */
function showComparison(section, comparison, chosen = () => {}) {
  section.node().replaceChildren(document.getElementById('comparison-template').content.cloneNode(true));
  section.select('h2').text(`The strongest ${report.noun}s: ${comparison.title}`);
  const markInTable = setUpTable(section, comparison, choose);

  function choose(row) {
    markInTable(row);
    showDetail(section.select('.detail'), comparison, row);
    chosen(row);
  }
  choose(rowsOf(comparison)[0]);
  return choose;
}

function showOnScreen(comparison) {
  const host = d3.select('#overview .figures').text('');
  d3.select('#overview h2').text(`Overview and planning: ${comparison.title}`);
  const reveal = row => {
    choose(row);
    document.getElementById('comparison').scrollIntoView({behavior: 'smooth'});
  };
  if (comparison.forecast)
    addPower(host, comparison);
  const ringInVolcano = addVolcano(host, comparison, reveal);
  if (report.spectra)
    addMeanSpectra(host, comparison, reveal);
  addZHistogram(host, comparison);
  addErrorCurve(host, comparison);
  const choose = showComparison(d3.select('#comparison'), comparison, ringInVolcano);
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
  const show = () => showOnScreen(shown());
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
