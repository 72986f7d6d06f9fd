// Numbers and annotations as text.

const MISSING = '–';

function fixed(value, digits) { return Number.isFinite(value) ? value.toFixed(digits) : MISSING; }

function mzText(mz) { return fixed(mz, report.mzDigits); }

/** Up to three digits, in scientific form when very small or large. */
function brief(value) {
  const size = Math.abs(value);
  return size !== 0 && (size < 1e-3 || size >= 1e5) ? d3.format('.2~e')(value) : d3.format('.3~r')(value);
}

function foldChangeText({change, low, high}) {
  if (Number.isNaN(change))
    return MISSING;
  const ratio = log2 => log2 === Infinity ? '∞' : brief(2 ** log2);
  return Number.isNaN(low) ? ratio(change) : `${ratio(change)} (${ratio(low)} to ${ratio(high)})`;
}

function pText(p) {
  if (Number.isNaN(p))
    return MISSING;
  if (p < 1e-300)
    return '< 1e-300';
  return p < 1e-3 ? p.toExponential(1) : p.toPrecision(2);
}

function shareText(share) {
  if (Number.isNaN(share))
    return MISSING;
  return share < 0.001 ? '< 0.1%' : `${(100 * share).toFixed(1)}%`;
}

function shortened(text, most) {
  const letters = Array.from(text);
  return letters.length > most ? `${letters.slice(0, most - 1).join('')}…` : text;
}

function intensityLabel() {
  return ['', 'none'].includes(report.normalization) ? 'Intensity' : 'Normalised intensity';
}

function verdictText(row, comparison) {
  if (row.significant)
    return `${row.z > 0 ? 'higher' : 'lower'} in ${report.classes[comparison.tested]}`;
  if (row.separated)
    return 'separates the classes; no test';
  return Number.isNaN(row.z) ? 'does not vary; no test' : 'no discovery';
}

const isotopeGroupSizes = remembering(() => {
  const sizes = new Map();
  for (const {group} of Object.values(report.annotations.features))
    sizes.set(group, (sizes.get(group) || 0) + 1);
  return sizes;
});

function candidateText([name, proteins, ion, error]) {
  return `${name}${proteins.length ? ` (${proteins.join(', ')})` : ''} ${ion}, ${fixed(error, 1)} ppm`;
}

/** What is known of a feature beside its test. The full form names every candidate that was kept. */
function remarksOn(row, comparison, full) {
  const remarks = [];
  if (row.significant && comparison.renormalised && !row.holds)
    remarks.push('depends on the normalisation');
  if (row.amongDetected)
    remarks.push('compares the units that have it');
  if (!row.annotation)
    return remarks;
  const {group, isotope, mono, adduct, contaminant, candidates, candidateCount, weak} = row.annotation;
  if (isotope > 0)
    remarks.push(`isotope +${isotope} of ${mzText(mono)}`);
  else if (isotopeGroupSizes().get(group) > 1)
    remarks.push('monoisotopic');
  if (adduct)
    remarks.push(`likely ${adduct[0]} adduct of ${mzText(adduct[1])}`);
  if (contaminant)
    remarks.push(`may be ${contaminant[0]}: ${contaminant[1]}`);
  // In the table, one member of an isotope group is enough to name the candidate.
  const named = candidates && (full || isotope === 0);
  if (named) {
    const list = candidates.slice(0, full ? candidates.length : 1).map(candidateText).join(' or ');
    remarks.push(
        candidateCount > 1 ? `${candidateCount} candidates, closest: ${list}` : `candidate: ${list}`);
  }
  if (weak && (contaminant || named))
    remarks.push(full ? 'at this resolution a mass that fits is weak evidence' : 'weak evidence');
  return remarks;
}
