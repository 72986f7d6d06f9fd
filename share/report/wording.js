// Numbers and annotations as text.

const MISSING = '–';

function fixed(value, digits) { return Number.isFinite(value) ? value.toFixed(digits) : MISSING; }

function mzText(mz) { return fixed(mz, decimalsAt(mz)); }

/** Up to so many digits, in scientific form when very small or large. */
function brief(value, digits = 3) {
  const size = Math.abs(value);
  return d3.format(size !== 0 && (size < 1e-3 || size >= 1e5) ? `.${digits - 1}~e` : `.${digits}~r`)(value);
}

function foldChangeText({change, low, high, z, oneClassLacks}) {
  if (Number.isNaN(change))
    return Number.isNaN(z) ? MISSING : oneClassLacks ? 'one class lacks it' : 'no ratio';
  // As in result_phrases.h. Two digits would also write an end of 1.04 as 1, as if there were no change.
  let digits = 2;
  const looksLike = log2 => brief(2 ** log2, digits) === brief(2 ** change, digits);
  while (digits < 6 && change !== 0 && [0, low, high].some(looksLike))
    ++digits;
  const ratio = log2 =>
      log2 === Infinity ? '∞' : brief(2 ** log2, Math.max(digits, log2 > 0 && log2 < 0.2 ? 3 : 2));
  return Number.isNaN(low) ? ratio(change) : `${ratio(change)} (${ratio(low)} to ${ratio(high)})`;
}

function pText(p) {
  if (Number.isNaN(p))
    return MISSING;
  if (p < 1e-289)
    return '< 1e-289';
  return p < 1e-3 ? p.toExponential(0) : p.toPrecision(2);
}

function shareText(share) {
  if (Number.isNaN(share))
    return MISSING;
  return share < 0.001 ? '< 0.1%' : `${brief(100 * share, 2)}%`;
}

function shortened(text, most) {
  const letters = Array.from(text);
  return letters.length > most ? `${letters.slice(0, most - 1).join('')}…` : text;
}

function intensityLabel() {
  return ['', 'none'].includes(report.normalization) ? 'Intensity' : 'Normalised intensity';
}

/** The class of a pair in which a discovery is higher; -1 for any other row. */
function higherClass(row, comparison) {
  if (!row.significant || !comparesPairs())
    return -1;
  return row.z > 0 ? comparison.tested : comparison.baseline;
}

function verdictText(row, comparison) {
  if (row.significant)
    return row.pattern || `higher in ${report.classes[higherClass(row, comparison)]}`;
  if (row.separated)
    return 'separates the classes; no test';
  return Number.isNaN(row.z) ? 'does not vary; no test' : 'no discovery';
}

/** A mass that fits is never an identification, hence the question marks. */
function nameOf({name, annotation: {contaminant, candidates, candidateCount, adduct, isotope, mono} = {}}) {
  if (name)
    return name;
  if (isotope > 0)
    return `isotope +${isotope} of ${mzText(mono)}`;
  if (contaminant)
    return `${contaminant[0]}?`;
  if (candidates)
    return `${candidates[0][0]}?${candidateCount > 1 ? ` (1 of ${candidateCount})` : ''}`;
  return adduct ? `${adduct[0]} adduct of ${mzText(adduct[1])}?` : '';
}

function candidateText([name, proteins, ion, error]) {
  return `${name}${proteins.length ? ` (${proteins.join(', ')})` : ''} ${ion}, ${fixed(error, 1)} ppm`;
}

/** What is known of a row beside its test. */
function remarksOn(row, comparison) {
  const {isotope, mono, adduct, contaminant, candidates, candidateCount, weak} = row.annotation || {};
  const list = candidates && candidates.map(candidateText).join(' or ');
  return [
    row.name,
    row.significant && comparison.renormalised && !row.holds && 'depends on the normalisation',
    Number.isNaN(row.change) && !Number.isNaN(row.z) && !row.oneClassLacks &&
        'there is no ratio, because a class is not clearly above 0 or the values are not intensities',
    row.amongDetected && 'only the units that have it were compared',
    isotope > 0 && `isotope +${isotope} of ${mzText(mono)}`,
    adduct && `likely ${adduct[0]} adduct of ${mzText(adduct[1])}`,
    contaminant && `may be ${contaminant[0]}: ${contaminant[1]}`,
    list && (candidateCount > 1 ? `${candidateCount} candidates, closest: ${list}` : `candidate: ${list}`),
    weak && (contaminant || list) && 'at this resolution a mass that fits is weak evidence',
  ].filter(Boolean);
}
