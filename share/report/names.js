// Names that must fit a place and still tell their bearers apart.

/**
 * Cuts what all the names share at their start and end, and then their middles. Names that this would make
 * alike stay whole.
 * @param {string[]} names
 * @param {number} most letters
 * @returns {string[]}
 */
function distinctNames(names, most) {
  const spelt = names.map(name => Array.from(name));
  const lengths = spelt.map(letters => letters.length);
  const excess = Math.max(...lengths) - most;
  if (excess <= 0)
    return names;
  /** @type {(letterAt: (letters: string[], i: number) => string, limit: number) => number} */
  const shared = (letterAt, limit) => {
    let count = 0;
    while (count < limit && spelt.every(letters => letterAt(letters, count) === letterAt(spelt[0], count)))
      ++count;
    return count > 1 ? count : 0;
  };
  const start = shared((letters, i) => letters[i], Math.min(excess + 1, Math.min(...lengths) - 1));
  const end = shared(
      (letters, i) => letters[letters.length - 1 - i],
      Math.min(excess - start + 2, Math.min(...lengths) - start - 1));
  const half = Math.max(1, Math.floor((most - 1) / 2));
  const short = spelt.map(whole => {
    const rest = [...(start ? '…' : ''), ...whole.slice(start, whole.length - end), ...(end ? '…' : '')];
    return (rest.length > most ? [...rest.slice(0, half), '…', ...rest.slice(-half)] : rest).join('');
  });
  return new Set(short).size === new Set(names).size ? short : names;
}

/**
 * Plot options for an axis with one band for each class. Names that do not fit side by side are slanted.
 * @param {number[]} classes
 * @param {number} width of the axis
 */
function classAxis(classes, width) {
  const whole = classes.map(index => report.classes[index]);
  const slanted = whole.some(name => name.length * LETTER_WIDTH > width / classes.length);
  const names = slanted ? distinctNames(whole, 22) : whole;
  const longest = Math.max(...names.map(name => name.length));
  return {
    x: d3.scaleBand().domain(classes).padding(0.3),
    xLabel: '',
    xTicks: (/** @type {D3} */ axis) =>
        axis.tickFormat((/** @type {number} */ index) => names[classes.indexOf(index)]),
    slanted,
    below: slanted ? 24 + Math.round(0.62 * longest * LETTER_WIDTH) : 24,
  };
}
