// The table of features: filters, sorts, and lets the reader choose a row.

const SCREEN_ROWS = 12;
const PAPER_ROWS = 60;

const ROW_KINDS = {
  discoveries: row => row.significant,
  higher: row => row.significant && row.z > 0,
  lower: row => row.significant && row.z < 0,
  all: () => true,
};

/** A column with a `key` holds that number of each row. */
function tableColumns(comparison) {
  return [
    {label: 'm/z', key: 'mz', text: row => mzText(row.mz)},
    {label: 'Result', text: row => verdictText(row, comparison)},
    {label: comparison.intervals ? 'Fold change (95%)' : 'Fold change', key: 'change', text: foldChangeText},
    {label: 'AUC', key: 'auc', text: row => fixed(row.auc, 2)},
    {label: 'Z', key: 'z', text: row => fixed(row.z, 2)},
    {label: 'p', key: 'p', text: row => pText(row.p)},
    {label: report.errorRateHolds ? 'FDP' : 'FDP (not valid)', key: 'fdp', text: row => shareText(row.fdp)},
    {label: 'Remarks', text: row => remarksOn(row, comparison, false).join('; ')},
  ];
}

/** A range of m/z, the start of an m/z, or words in the result or remarks. */
function rowFilter(query, comparison) {
  const words = query.trim().toLowerCase();
  const range = words.match(/^(\d+\.?\d*)\s*[-–]\s*(\d+\.?\d*)$/);
  if (range)
    return row => row.mz >= Number(range[1]) && row.mz <= Number(range[2]);
  if (/^\d+\.?\d*$/.test(words)) {
    const [whole, decimals = ''] = words.split('.');
    const starts =
        row => [mzText(row.mz), String(row.mz)].some(text => text.startsWith(`${whole}.${decimals}`));
    return row => starts(row) || row.mz.toFixed(Math.min(decimals.length, 20)) === words;
  }
  const textOf = row => [verdictText(row, comparison), ...remarksOn(row, comparison, true)].join('; ');
  return row => words === '' || textOf(row).toLowerCase().includes(words);
}

/** Rows without a value come last in both directions. */
function sortedRows(rows, {key, text}, sign) {
  const entries = rows.map(row => ({row, value: key ? row[key] : text(row)}));
  const missing = ({value}) => value === '' || Number.isNaN(value);
  entries.sort((a, b) => missing(a) - missing(b) || sign * d3.ascending(a.value, b.value) || 0);
  return entries.map(entry => entry.row);
}

function tableNote(comparison) {
  const [tested, baseline] = [comparison.tested, comparison.baseline].map(index => report.classes[index]);
  const notes = [
    comparison.intervals ? `Fold change: ${tested} over ${baseline} as tested, with its 95% interval.` :
                           `Fold change: the mean in ${tested} over the mean in ${baseline}.`,
    'AUC: 0.5 where the classes overlap fully, 0 or 1 where they do not overlap.',
    'FDP: the lowest estimated share of false discoveries of any list that includes the feature.',
  ];
  if (comparison.renormalised && rowsOf(comparison).some(row => row.significant && !row.holds))
    notes.push('"Depends on the normalisation": not found again under median_ratio.');
  const held = rowsOf(comparison).length;
  if (held < report.featureCount)
    notes.push(
        `The table holds only the top ${held} of ${report.featureCount} features; -out_all writes them all.`);
  if (!report.annotations.complete)
    notes.push('Only the top discoveries have their annotation here; -out writes it for all.');
  return notes.join(' ');
}

/**
 * Returns a function that marks the chosen feature, and turns to its page if the filter lets it through.
 * The section's `paper` event says whether it is being printed.
 */
function setUpTable(section, comparison, choose) {
  const columns = tableColumns(comparison);
  const search = section.select('.controls input').on('input', refilter);
  const kind = section.select('.controls select').on('change', refilter);
  const previous = section.select('.previous').on('click', () => showPage(page - 1));
  const next = section.select('.next').on('click', () => showPage(page + 1));
  const headings = section.select('thead tr').selectAll('th').data(columns).join('th');
  const body = section.select('tbody');
  let [rows, page, chosen, sortedBy, sign] = [[], 0, null, null, 1];
  let pageRows = SCREEN_ROWS;

  function showPage(number) {
    page = number;
    const start = page * pageRows;
    const shown = rows.slice(start, start + pageRows);
    const lines = body.selectAll('tr').data(shown).join('tr').attr('tabindex', 0);
    lines.classed('chosen', row => row === chosen).on('click', row => choose(row));
    lines.on('keydown', row => d3.event.key === 'Enter' && choose(row));
    const cells = lines.selectAll('td').data(row => columns.map(column => column.text(row))).join('td');
    cells.classed('number', (_, i) => Boolean(columns[i].key)).text(text => text);
    previous.property('disabled', page === 0);
    next.property('disabled', start + pageRows >= rows.length);
    section.select('.position')
        .text(shown.length ? `${start + 1} to ${start + shown.length} of ${rows.length}` : 'No feature fits');
  }

  function refilter() {
    const fits = rowFilter(search.property('value'), comparison);
    rows = rowsOf(comparison).filter(ROW_KINDS[kind.property('value')]).filter(fits);
    if (sortedBy)
      rows = sortedRows(rows, sortedBy, sign);
    showPage(0);
  }

  headings.classed('number', column => Boolean(column.key));
  headings.append('button').text(column => column.label).on('click', column => {
    [sortedBy, sign] = [column, column === sortedBy ? -sign : 1];
    headings.attr('aria-sort', null)
        .filter(other => other === column)
        .attr('aria-sort', sign > 0 ? 'ascending' : 'descending');
    refilter();
  });
  kind.property('value', comparison.discoveries > 0 ? 'discoveries' : 'all');
  const note = section.select('.table-note').text(tableNote(comparison));
  note.append('span')
      .attr('class', 'screen-only')
      .text(' Click a heading to sort, or a row to see the feature below.');
  refilter();
  const mark = row => {
    chosen = row;
    showPage(rows.includes(row) ? Math.floor(rows.indexOf(row) / pageRows) : page);
  };
  section.on('paper', () => {
    const onPaper = d3.event.detail;
    pageRows = onPaper && comparison.discoveries > 0 ? PAPER_ROWS : SCREEN_ROWS;
    showPage(0);
    if (!onPaper)
      mark(chosen);
  });
  return mark;
}
