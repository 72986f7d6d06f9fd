// The table of features: filters, sorts, and lets the reader choose a row.

const SCREEN_ROWS = 10;

/** The choices of the menu that this comparison has, with their filters. */
function rowKinds(comparison) {
  return [
    comparison.discoveries > 0 && {label: 'Discoveries', fits: row => row.significant},
    {label: 'All', fits: () => true},
    comparison.renormalised && {label: 'Those that hold', fits: row => row.holds},
    report.asked.length > 0 && {label: 'Asked for', fits: isAskedFor},
  ].filter(Boolean);
}

/** A column with a `key` holds that number of each row. */
function tableColumns(comparison) {
  return [
    {name: 'mz', label: 'm/z', key: 'mz', text: row => mzText(row.mz)},
    rowsOf(comparison).some(nameOf) && {name: 'name', label: 'Name', text: nameOf},
    {
      name: 'higher',
      label: comparesPairs() ? 'Higher in' : 'Pattern',
      text: row => row.pattern || report.classes[higherClass(row, comparison)] || 'no discovery'
    },
    {
      name: 'change',
      label: (report.question.effectName || 'Fold change') +
          (comparison.intervals || !comparesPairs() ? ' (95%)' : ''),
      key: 'change',
      text: foldChangeText
    },
    comparison.renormalised &&
        {name: 'holds',
         label: 'Holds',
         text: row => !row.significant ? '' :
             row.holds                 ? 'yes' :
                                         'no'},
  ].filter(Boolean);
}

/** A mass is looked for among all rows, and so is a range or a word that fits none of the kind. */
function searchRows(query, kind, comparison) {
  const all = rowsOf(comparison);
  const mass = typedMass(query);
  if (mass)
    return rowsAtMass(mass, all);
  const words = query.trim().toLowerCase();
  const range = typedRange(words);
  const textOf = row => [verdictText(row, comparison), ...remarksOn(row, comparison)].join('; ');
  const rows = all.filter(
      row => range ? row.mz >= range[0] && row.mz <= range[1] :
                     words === '' || textOf(row).toLowerCase().includes(words));
  return {rows: words === '' || rows.some(kind.fits) ? rows.filter(kind.fits) : rows};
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
  const notes = [report.question.effectMeaning || `Fold change: ${tested} over ${baseline}.`];
  notes.push(
      comparison.discoveries > 0 ? 'False discoveries are most likely at the end of the list.' :
                                   'Chance alone can explain these. They are at most leads for a new study.');
  if (rowsOf(comparison).some(row => nameOf(row).includes('?')))
    notes.push('A name with a question mark only fits the mass, and is no identification.');
  if (comparison.renormalised)
    notes.push('A row holds if it is also a discovery when the units are normalised by median ratios.');
  const held = rowsOf(comparison).length;
  if (held < report.testedCount)
    notes.push(`The table holds only the top ${held} of ${report.testedCount} ${
        report.noun}s. The option -out_all writes them all.`);
  if (!report.annotations.complete)
    notes.push('Only the top discoveries have their annotation here. The option -out writes it for all.');
  return notes.join(' ');
}

/**
 * Returns a function that marks the chosen feature, and turns to its page if the filter lets it through.
 * On paper, one page holds all discoveries and what was asked for.
 */
function setUpTable(section, comparison, choose) {
  const columns = tableColumns(comparison);
  const kinds = rowKinds(comparison);
  const search = section.select('.controls input').on('input', () => {
    refilter();
    if (remark)
      choose(rows[0]);
  });
  const kind = section.select('.controls select').on('change', refilter);
  const previous = section.select('.previous').on('click', () => showPage(page - 1));
  const next = section.select('.next').on('click', () => showPage(page + 1));
  const headings = section.select('thead tr').selectAll('th').data(columns).join('th');
  const body = section.select('tbody').classed('patterns', !comparesPairs());
  let [rows, page, chosen, sortedBy, sign] = [[], 0, null, null, 1];
  let remark = '';
  const pageRows = onPaper ? rowsOf(comparison).length : SCREEN_ROWS;

  function showPage(number) {
    page = number;
    const start = page * pageRows;
    const shown = rows.slice(start, start + pageRows);
    const lines = body.selectAll('tr').data(shown).join('tr').attr('tabindex', 0);
    lines.classed('chosen', row => row === chosen).on('click', row => choose(row));
    lines.on('keydown', row => d3.event.key === 'Enter' && choose(row));
    const cells = lines.selectAll('td').data(row => columns.map(column => column.text(row))).join('td');
    cells.attr('class', (_, i) => columns[i].name)
        .classed('number', (_, i) => Boolean(columns[i].key))
        .text(text => text);
    lines.select('.higher').insert('span', function() {
                             return this.firstChild;
                           }).attr('class', 'chip').style('background', row => rowColour(row, comparison));
    previous.property('disabled', page === 0);
    next.property('disabled', start + pageRows >= rows.length);
    section.select('.position')
        .text(
            remark ||
            (shown.length ? `${start + 1} to ${start + shown.length} of ${rows.length}` : 'Nothing fits'));
  }

  function refilter() {
    ({rows, remark} =
         searchRows(search.property('value'), kinds[kind.property('selectedIndex')], comparison));
    if (onPaper)
      rows = rowsOf(comparison)
                 .filter(
                     (row, i) =>
                         (comparison.discoveries > 0 ? row.significant : i < SCREEN_ROWS) || isAskedFor(row));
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
  kind.selectAll('option').data(kinds).join('option').text(({label}) => label);
  const note = section.select('.table-note').text(tableNote(comparison));
  note.append('span').attr('class', 'screen-only').text(' Click a row to see its evidence.');
  refilter();
  const asked =
      note.append('span').attr('class', 'screen-only asked').text(report.asked.length ? ' Asked for: ' : '');
  for (const row of rowsOf(comparison).filter(isAskedFor))
    asked.append('button').text(mzText(row.mz)).on('click', () => choose(row));
  return row => {
    chosen = row;
    showPage(rows.includes(row) ? Math.floor(rows.indexOf(row) / pageRows) : page);
  };
}
