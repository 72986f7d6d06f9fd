// Points, transforms and paths.

/** @type {Affine} */
const UNMOVED = [1, 0, 0, 1, 0, 0];

/**
 * @param {Point} a
 * @param {Point} b
 */
function distance(a, b) { return Math.hypot(a[0] - b[0], a[1] - b[1]); }

/**
 * To a hundredth of a pixel, which keeps the file short.
 * @param {Point} point
 * @returns {Point}
 */
function rounded([x, y]) { return [Math.round(100 * x) / 100, Math.round(100 * y) / 100]; }

/**
 * @param {Point} point
 * @param {Affine} by
 * @returns {Point}
 */
function moved([x, y], [a, b, c, d, e, f]) { return [a * x + c * y + e, b * x + d * y + f]; }

/**
 * @param {Affine} transform
 * @returns {Affine}
 */
function inverseOf(transform) {
  const {a, b, c, d, e, f} = new DOMMatrix(transform).inverse();
  return [a, b, c, d, e, f];
}

/**
 * @param {Point[]} points
 * @returns {Box}
 */
function boxAround(points) {
  const [xs, ys] = [0, 1].map(axis => points.map(point => point[axis]).sort((a, b) => a - b));
  return [xs[0], ys[0], xs[xs.length - 1] - xs[0], ys[ys.length - 1] - ys[0]];
}

/**
 * From image to slide, by least squares. Null for points on a line, as in
 * lib/slide/src/outlines/landmarks.cpp.
 * @param {Landmark[]} pairs
 * @returns {Affine|null}
 */
function fitLandmarks(pairs) {
  const columns = [0, 1, 2, 3].map(at => pairs.map(pair => [...pair.image, ...pair.slide][at]));
  const means = columns.map(values => values.reduce((sum, value) => sum + value, 0) / pairs.length);
  const moment = (/** @type {number} */ i, /** @type {number} */ j) =>
      columns[i].reduce((sum, value, at) => sum + (value - means[i]) * (columns[j][at] - means[j]), 0);
  const determinant = (/** @type {number} */ x) =>
      moment(x, x) * moment(x + 1, x + 1) - moment(x, x + 1) ** 2;
  if (pairs.length < 3 ||
      ![0, 2].every(x => Math.sqrt(determinant(x)) > 0.03 * (moment(x, x) + moment(x + 1, x + 1))))
    return null;
  const [[a, c, e], [b, d, f]] = [2, 3].map(to => {
    const byX = (moment(1, 1) * moment(0, to) - moment(0, 1) * moment(1, to)) / determinant(0);
    const byY = (moment(0, 0) * moment(1, to) - moment(0, 1) * moment(0, to)) / determinant(0);
    return [byX, byY, means[to] - byX * means[0] - byY * means[1]];
  });
  return a * d === b * c ? null : [a, b, c, d, e, f];
}

/** @param {Point[]} points */
function pathThrough(points) {
  const path = new Path2D();
  points.forEach(point => path.lineTo(...point));
  return path;
}

/**
 * The sides between pixels of different values.
 * @param {Frame} frame
 * @param {(cell: number) => number} valueOf is taken as 0 outside the frame
 */
function bordersOf({left, top, width, height}, valueOf) {
  const path = new Path2D();
  const at = (/** @type {number} */ column, /** @type {number} */ line) =>
      column < 0 || line < 0 || column >= width || line >= height ? 0 : valueOf(line * width + column);
  for (let line = 0; line <= height; ++line) {
    for (let column = 0; column <= width; ++column) {
      const [x, y] = [left + column - 0.5, top + line - 0.5];
      if (at(column, line) !== at(column - 1, line)) {
        path.moveTo(x, y);
        path.lineTo(x, y + 1);
      }
      if (at(column, line) !== at(column, line - 1)) {
        path.moveTo(x, y);
        path.lineTo(x + 1, y);
      }
    }
  }
  return path;
}
