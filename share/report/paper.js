// The printout. It is drawn afresh at the width of a sheet, with every discovery, whatever the screen
// filters.

/** The later comparisons have their tables only. */
const MOST_PRINTED_WITH_FIGURES = 10;

/**
 * @param {Comparison} shown on the screen, which goes first
 * @param {Row} chosen its chosen row
 */
function drawPrintout(shown, chosen) {
  onPaper = true;
  const host = d3.select('#printed-comparisons').text('');
  [shown, ...report.comparisons.filter(comparison => comparison !== shown)].forEach((comparison, place) => {
    const section = host.append('section');
    startComparison(section, comparison);
    setUpTable(section, comparison, () => {});
    const rows = rowsOf(comparison);
    const inFull = new Set([comparison === shown ? chosen : rows[0], ...rows.filter(isAskedFor)]);
    section.select('.detail').remove();
    if (place < MOST_PRINTED_WITH_FIGURES)
      inFull.forEach(row => showDetail(section.append('div').attr('class', 'detail'), comparison, row));
  });
  addQualityFigures(d3.select('#printed-checks').text(''));
  addOverview(d3.select('#printed-overview').text(''), shown, () => {});
  onPaper = false;
}

function clearPrintout() { d3.selectAll('.print-only').text(''); }
