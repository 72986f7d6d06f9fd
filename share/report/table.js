// The table of features: filters, sorts, and lets the reader choose a row.

const SCREEN_ROWS = 10;
const PAPER_ROWS = 60;

const ROW_KINDS = {
  discoveries: row => row.significant,
  all: () => true,
};

/** A column with a `key` holds that number of each row. */
function tableColumns(comparison) {
  return [
    {label: 'm/z', key: 'mz', text: row => mzText(row.mz)},
    {label: 'Name', text: nameOf},
    {
      label: 'Higher in',
      text: row => report.classes[higherClass(row, comparison)] || 'no discovery',
      chip: true
    },
    {label: comparison.intervals ? 'Fold change (95%)' : 'Fold change', key: 'change', text: foldChangeText},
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
  const textOf = row => [verdictText(row, comparison), ...remarksOn(row, comparison)].join('; ');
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
  const notes = [`Fold change: ${tested} over ${baseline}.`];
  notes.push(
      comparison.discoveries > 0 ?
          'False discoveries are most likely at the end of the list. A name with ? only fits the mass.' :
          'Chance alone can explain these. They are at most leads for a new study.');
  const held = rowsOf(comparison).length;
  if (held < report.testedCount)
    notes.push(`The table holds only the top ${held} of ${report.testedCount} ${
        report.noun}s; -out_all writes them all.`);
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
    lines.select(`td:nth-child(${columns.findIndex(column => column.chip) + 1})`)
        .insert('span', function() { return this.firstChild; })
        .attr('class', 'chip')
        .style('background', row => classColour(higherClass(row, comparison)));
    previous.property('disabled', page === 0);
    next.property('disabled', start + pageRows >= rows.length);
    section.select('.position')
        .text(shown.length ? `${start + 1} to ${start + shown.length} of ${rows.length}` : 'Nothing fits');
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
  note.append('span').attr('class', 'screen-only').text(' Click a row to see its evidence.');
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
