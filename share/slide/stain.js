// A stained image, and the landmarks that lay it over the slide.

const stain = {
  image: null,
  /** Each has a point of the `image` that was outlined, and one of the `slide`. */
  pairs: slide.landmarks,
  /** The half of a pair that was clicked first. */
  pending: {},
};

/** The image that was outlined may be larger than the one that is loaded. */
function stainBox() {
  const width = Number(byId('full-width').value) || stain.image.width;
  return [0, 0, width, width * stain.image.height / stain.image.width];
}

/** The affine fit by least squares, in the order of a canvas transform; null for points on a line. */
function fitLandmarks(pairs) {
  const mean = (side, axis) => pairs.reduce((sum, pair) => sum + pair[side][axis], 0) / pairs.length;
  const moment = (one, i, other, j) =>
      pairs.reduce((sum, pair) => sum + (pair[one][i] - mean(one, i)) * (pair[other][j] - mean(other, j)), 0);
  const moments = side => [moment(side, 0, side, 0), moment(side, 0, side, 1), moment(side, 1, side, 1)];
  const spreadOut = ([xx, xy, yy]) => Math.sqrt(xx * yy - xy * xy) > 0.03 * (xx + yy);
  if (pairs.length < 3 || !spreadOut(moments('image')) || !spreadOut(moments('slide')))
    return null;
  const [xx, xy, yy] = moments('image');
  const [[a, c, e], [b, d, f]] = [0, 1].map(axis => {
    const [withX, withY] = [moment('image', 0, 'slide', axis), moment('image', 1, 'slide', axis)];
    const [byX, byY] =
        [yy * withX - xy * withY, xx * withY - xy * withX].map(part => part / (xx * yy - xy * xy));
    return [byX, byY, mean('slide', axis) - byX * mean('image', 0) - byY * mean('image', 1)];
  });
  return [a, b, c, d, e, f];
}

function residualText() {
  const {pairs} = stain;
  const fit = fitLandmarks(pairs);
  if (!fit)
    return pairs.length < 3 ? `${pairs.length} of at least 3 pairs.` :
                              'The landmarks lie on a line. Add one far from it.';
  const [a, b, c, d, e, f] = fit;
  const squares = pairs.map(
      ({image: [x, y], slide: to}) => (a * x + c * y + e - to[0]) ** 2 + (b * x + d * y + f - to[1]) ** 2);
  const residual = Math.sqrt(squares.reduce((sum, square) => sum + square) / pairs.length).toFixed(2);
  return pairs.length === 3 ? '3 pairs always fit exactly; a fourth checks them.' :
                              `${pairs.length} pairs leave a residual of ${residual} pixels.`;
}

function addLandmark(side, point) {
  stain.pending[side] = point;
  if (stain.pending.image && stain.pending.slide) {
    stain.pairs.push(stain.pending);
    stain.pending = {};
  }
}

function landmarksOn(side) { return [...stain.pairs, stain.pending].map(pair => pair[side]).filter(Boolean); }

function paintStain(viewer) {
  viewer.inWorld(context => context.drawImage(stain.image, ...stainBox()));
  viewer.markPoints(landmarksOn('image'));
}

function paintStainOver(viewer) {
  const fit = stain.image && fitLandmarks(stain.pairs);
  if (fit)
    viewer.inWorld(context => {
      Object.assign(context, {globalAlpha: Number(byId('opacity').value), imageSmoothingEnabled: true});
      context.transform(...fit);
      context.drawImage(stain.image, ...stainBox());
    });
}
