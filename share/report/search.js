// Finds a molecule by the mass of any of its peaks.

/** @type {{mz: Float64Array, widths: Float32Array, rows: Uint32Array} | undefined} */
let unpackedPeaks;

/** Every peak of the table's rows, in rising m/z. */
function allPeaks() {
  const {mz, widths, rows} = report.peaks;
  unpackedPeaks = unpackedPeaks ||
      {mz: unpack(mz, Float64Array), widths: unpack(widths, Float32Array), rows: unpack(rows, Uint32Array)};
  return unpackedPeaks;
}

/**
 * A peak's place is known to about a fiftieth of its width, so it gets that many decimals.
 * @param {number} mass
 */
function decimalsAt(mass) {
  const {mz, widths} = allPeaks();
  const after = Math.min(d3.bisectLeft(mz, mass), mz.length - 1);
  const nearest = after > 0 && mass - mz[after - 1] < mz[after] - mass ? after - 1 : after;
  return Math.max(1, Math.min(4, Math.ceil(-Math.log10(widths[nearest] / 50))));
}

/**
 * Reads "842.51", "842,51", "1,106.6", "1 106,6" and "m/z 842.51 Da". As "1,106" may be either, the reading
 * that lies nearer the measured range wins.
 * @param {string} text
 * @returns {{mz: number, rounding: number} | null}
 */
function typedMass(text) {
  const bare = text.toLowerCase().replace(/m\s*\/?\s*z|da\b|th\b|[\s'’=:~≈]/g, '');
  if (!/^\d[\d.,]*$/.test(bare))
    return null;
  const parts = bare.split(/[.,]/);
  const decimals = parts.length > 1 ? parts[parts.length - 1] : '';
  const whole = parts.slice(0, Math.max(1, parts.length - 1)).join('');
  const asDecimal = {mz: Number(`${whole}.${decimals}`), rounding: 0.5 / 10 ** decimals.length};
  const {mz} = allPeaks();
  const outside = (/** @type {number} */ mass) => Math.max(mz[0] / mass, mass / mz[mz.length - 1], 1);
  const asThousands = {mz: Number(parts.join('')), rounding: 0.5};
  return decimals.length === 3 && outside(asThousands.mz) < outside(asDecimal.mz) ? asThousands : asDecimal;
}

/**
 * The rows with a peak at this mass, nearest first; or else the one nearest row.
 * @param {{mz: number, rounding: number}} mass
 * @param {Row[]} rows
 * @returns {{rows: Row[], remark: string}}
 */
function rowsAtMass(mass, rows) {
  const byFeature = new Map(rows.map(row => [row.feature, row]));
  const peaks = allPeaks();
  const near =
      Array
          .from(
              peaks.mz,
              (mz, i) =>
                  ({mz, reach: mass.rounding + peaks.widths[i] / 2, row: byFeature.get(peaks.rows[i])}))
          .flatMap(({mz, reach, row}) => row ? [{mz, reach, row, gap: Math.abs(mz - mass.mz)}] : [])
          .sort((a, b) => a.gap - b.gap);
  const fitting = near.filter(({gap, reach}) => gap <= reach);
  const {mz, row, gap} = fitting[0] || near[0];
  const part = mz === row.mz ? '' : `, a further peak of ${mzText(row.mz)}`;
  return {
    rows: fitting.length ? [...new Set(fitting.map(peak => peak.row))] : [row],
    remark: fitting.length ?
        `Found ${mzText(mz)}${part}` :
        `No peak at ${mass.mz}. The nearest is ${mzText(mz)}${part}, ${brief(gap, 2)} away`,
  };
}

/**
 * The ends of "800-900" or "800 to 900".
 * @param {string} text
 * @returns {number[] | null}
 */
function typedRange(text) {
  const ends = text.split(/[-–]|\bto\b|\.\./).map(typedMass);
  return ends.length === 2 && ends[0] && ends[1] ? d3.extent([ends[0].mz, ends[1].mz]) : null;
}
