// The molecules whose images are most alike.

/**
 * An image as the means of the squares that have a class, so that bare matrix does not make all images alike.
 * @param {number} feature
 * @param {Uint8Array} labelled for each square
 */
function comparableImage(feature, labelled) {
  const stored = unpack(report.images.ions[feature].levels, Uint8Array);
  const squares = pixelSquares();
  const [sums, counts] = [new Float32Array(labelled.length), new Float32Array(labelled.length)];
  for (let i = 0; i < stored.length; ++i) {
    const square = stored.length === squares.length ? squares[i] : i;
    if (labelled[square] && stored[i] !== NO_VALUE) {
      sums[square] += stored[i];
      ++counts[square];
    }
  }
  for (let square = 0; square < sums.length; ++square)
    sums[square] /= counts[square];
  return sums;
}

/**
 * Pearson's, over the places where both have a value; NaN where one is flat.
 * @param {Float32Array} first
 * @param {Float32Array} second
 */
function correlation(first, second) {
  let [n, a, b, aa, bb, ab] = [0, 0, 0, 0, 0, 0];
  for (let i = 0; i < first.length; ++i) {
    if (Number.isNaN(first[i] + second[i]))
      continue;
    ++n;
    a += first[i];
    b += second[i];
    aa += first[i] * first[i];
    bb += second[i] * second[i];
    ab += first[i] * second[i];
  }
  return (n * ab - a * b) / Math.sqrt((n * aa - a * a) * (n * bb - b * b));
}

/**
 * @param {Row} row
 * @param {Row[]} rows those that have an image
 * @param {number} most
 */
function mostAlike(row, rows, most) {
  const squares = pixelSquares();
  const labelled = new Uint8Array(d3.max(squares) + 1);
  for (const {classes, start} of imageMaps())
    classes.forEach((index, i) => {
      labelled[squares[start + i]] |= Number(index !== NO_VALUE);
    });
  const own = comparableImage(row.feature, labelled);
  return rows.filter(other => other !== row)
      .map(other => ({row: other, likeness: correlation(own, comparableImage(other.feature, labelled))}))
      .filter(({likeness}) => Number.isFinite(likeness))
      .sort((a, b) => b.likeness - a.likeness)
      .slice(0, most);
}
