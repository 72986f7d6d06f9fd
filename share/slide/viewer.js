// A canvas that pans and zooms. Its world is an image's own coordinates.

class Viewer {
  /** `paint` draws the world, and `click` and `hover` get a point of it. */
  constructor(canvas, {bounds, paint, click, hover = () => {}}) {
    Object.assign(this, {canvas, bounds, paint, scale: 1, origin: [0, 0]});
    let grip = null;
    canvas.addEventListener(
        'pointerdown', event => grip = {start: [event.offsetX, event.offsetY], origin: this.origin});
    canvas.addEventListener('pointerleave', () => grip = null);
    canvas.addEventListener('pointermove', event => {
      const way = grip ? [event.offsetX - grip.start[0], event.offsetY - grip.start[1]] : [0, 0];
      if (grip && (grip.moved ||= Math.hypot(...way) > 4)) {
        this.origin = grip.origin.map((start, axis) => start + way[axis]);
        this.draw();
      }
      hover(this.pointOf(event));
    });
    canvas.addEventListener('pointerup', event => {
      if (grip && !grip.moved)
        click(this.pointOf(event));
      grip = null;
    });
    canvas.addEventListener('wheel', event => {
      event.preventDefault();
      const [x, y] = this.pointOf(event);
      this.scale *= event.deltaY < 0 ? 1.25 : 0.8;
      this.origin = [event.offsetX - x * this.scale, event.offsetY - y * this.scale];
      this.draw();
    }, {passive: false});
    addEventListener('resize', () => this.showWhole());
  }

  pointOf({offsetX, offsetY}) {
    return [offsetX, offsetY].map((at, axis) => (at - this.origin[axis]) / this.scale);
  }

  placeOf(point) { return point.map((at, axis) => at * this.scale + this.origin[axis]); }

  showWhole() {
    const [left, top, width, height] = this.bounds();
    const {clientWidth, clientHeight} = this.canvas;
    this.scale = 0.97 * Math.min(clientWidth / width, clientHeight / height);
    this.origin = [
      clientWidth / 2 - (left + width / 2) * this.scale, clientHeight / 2 - (top + height / 2) * this.scale
    ];
    this.draw();
  }

  draw() {
    const {canvas} = this;
    [canvas.width, canvas.height] =
        [canvas.clientWidth, canvas.clientHeight].map(size => size * devicePixelRatio);
    this.context = canvas.getContext('2d');
    this.context.scale(devicePixelRatio, devicePixelRatio);
    this.context.imageSmoothingEnabled = this.scale < 1;
    Object.assign(
        this.context,
        {font: '11px sans-serif', textAlign: 'center', textBaseline: 'middle', lineJoin: 'round'});
    this.paint(this);
  }

  /** Calls `draw` with a context in the coordinates of the world. */
  inWorld(draw) {
    this.context.save();
    this.context.transform(this.scale, 0, 0, this.scale, ...this.origin);
    draw(this.context);
    this.context.restore();
  }

  write(text, point, down = 0) {
    const [x, y] = this.placeOf(point);
    Object.assign(this.context, {lineWidth: 3, strokeStyle: '#000', fillStyle: '#fff'});
    this.context.strokeText(text, x, y + down);
    this.context.fillText(text, x, y + down);
  }

  markPoints(points) {
    points.forEach((point, i) => {
      this.write('+', point);
      this.write(i + 1, point, -11);
    });
  }
}
