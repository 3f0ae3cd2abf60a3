// The points on the screen: the view, and drawing it.

const MARGIN = 44;
// Data more oblong than this, against the frame, is stretched to fill it.
const MOST_OBLONG = 5;

// An ink is a pixel: red in its lowest byte, then green and blue.
const inkOf = ([red, green, blue]) => red | (green << 8) | (blue << 16);
const darker = (ink) => (ink >> 1) & 0x7f7f7f;
const LOOSE_INK = inkOf([0x5f, 0x68, 0x74]);
const CUT_INK = inkOf([0xf0, 0x70, 0x76]);

class Picture {
  // `places` are x and y of each point, from -1 to 1 over the span of each of the `axes`.
  constructor(places, { axes, isotropic, palette, noise }) {
    Object.assign(this, { places, axes, isotropic });
    this.inks = Int32Array.from(palette, inkOf);
    this.noiseInk = inkOf(noise);
    this.canvas = byId("points");
    this.reset();
  }

  reset() {
    this.zoom = 1;
    this.centre = [0, 0];
  }

  // The size in CSS pixels, and how many of them a unit of `places` takes along each axis.
  measure() {
    const size = [this.canvas.clientWidth, this.canvas.clientHeight];
    const fill = size.map((side) => Math.max(side / 2 - MARGIN, 1));
    const [x, y] = fill.map((length, axis) => length / this.axes[axis].radius);
    const even = this.isotropic && Math.max(x / y, y / x) <= MOST_OBLONG;
    const scale = even ? this.axes.map(({ radius }) => radius * Math.min(x, y)) : fill;
    const gain = [scale[0] * this.zoom, -scale[1] * this.zoom];
    const origin = size.map((side, axis) => side / 2 - this.centre[axis] * gain[axis]);
    return { size, gain, origin };
  }

  pan(pixels) {
    const { gain } = this.measure();
    this.centre = this.centre.map((at, axis) => at - pixels[axis] / gain[axis]);
  }

  // Zooms about `pointer`, as far as the precision of `places` is of use.
  magnify(factor, pointer) {
    const offset = this.measure().size.map((side, axis) => pointer[axis] - side / 2);
    this.pan(offset.map((length) => -length));
    this.zoom = Math.min(Math.max(this.zoom * factor, 0.5), 1e5);
    this.pan(offset);
  }

  // The point nearest to `pointer` and where it is, if one is within `reach`.
  nearest(pointer, reach) {
    const { gain, origin } = this.measure();
    const places = this.places;
    let [best, least] = [null, reach * reach];
    for (let at = 0; at < places.length; at += 2) {
      const x = origin[0] + gain[0] * places[at];
      const y = origin[1] + gain[1] * places[at + 1];
      const squared = (x - pointer[0]) ** 2 + (y - pointer[1]) ** 2;
      if (squared < least) [best, least] = [{ point: at / 2, x, y }, squared];
    }
    return best;
  }

  // `tree` is null to leave the edges out. Those that the selection no longer `holds` are red.
  draw(labels, tree, holds) {
    const view = this.measure();
    const density = Math.min(devicePixelRatio, 2);
    const [width, height] = view.size.map((side) => Math.max(Math.round(side * density), 1));
    if (this.pixels?.width !== width || this.pixels.height !== height) {
      this.pixels = new Pixels(width, height);
      Object.assign(this.canvas, { width, height });
    }
    const { pixels, inks } = this;
    const at = this.project(view, density);
    const room = (view.size[0] * view.size[1]) / Math.max(pixels.countInside(at), 1);
    const radius = density * Math.min(Math.max(0.62 * room ** 0.25, 0.8), 4.5);

    pixels.clear();
    // Noise first, so that it never hides a cluster.
    const [small, large] = [new Brush(0.75 * radius), new Brush(radius)];
    for (let point = 0; point < labels.length; point++) {
      if (labels[point] === NONE) pixels.dot(at[2 * point], at[2 * point + 1], small, this.noiseInk);
    }
    for (let point = 0; point < labels.length; point++) {
      const label = labels[point];
      if (label !== NONE) pixels.dot(at[2 * point], at[2 * point + 1], large, inks[label % inks.length]);
    }
    const strength = Math.min(70 * radius, 256);
    for (let edge = 0; edge < (tree?.top ?? 0); edge++) {
      const a = 2 * tree.ends[2 * edge];
      const b = 2 * tree.ends[2 * edge + 1];
      const label = labels[a / 2] === labels[b / 2] ? labels[a / 2] : NONE;
      const ink = label === NONE ? LOOSE_INK : darker(inks[label % inks.length]);
      pixels.line(at[a], at[a + 1], at[b], at[b + 1], holds(edge) ? ink : CUT_INK, strength);
    }
    this.canvas.getContext("2d").putImageData(pixels.image, 0, 0);
    drawAxes(byId("axes"), this.axes, view);
  }

  project({ gain, origin }, density) {
    const places = this.places;
    const at = (this.projected ??= new Float32Array(places.length));
    for (let index = 0; index < places.length; index++) {
      at[index] = density * (origin[index & 1] + gain[index & 1] * places[index]);
    }
    return at;
  }
}

// Numbers along the bottom and the left, and the titles of the axes.
function drawAxes(canvas, axes, { size, gain, origin }) {
  [canvas.width, canvas.height] = size.map((side) => side * devicePixelRatio);
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(pen, { font: "11px system-ui, sans-serif", textBaseline: "middle" });
  Object.assign(pen, { strokeStyle: "#fff", lineWidth: 3, lineJoin: "round" });
  const write = (text, x, y, textAlign, fillStyle = "#5f6874") => {
    Object.assign(pen, { textAlign, fillStyle });
    pen.strokeText(text, x, y);
    pen.fillText(text, x, y);
  };
  axes.forEach(({ middle, radius, title }, axis) => {
    const value = (pixel) => middle + ((pixel - origin[axis]) / gain[axis]) * radius;
    const ends = [value(MARGIN), value(size[axis] - MARGIN)].sort((a, b) => a - b);
    for (const tick of ticks(...ends, size[axis] / 110)) {
      const at = origin[axis] + ((tick - middle) / radius) * gain[axis];
      if (axis === 0) write(tick, at, size[1] - 15, "center");
      else write(tick, 9, at, "left");
      if (axis === 0) pen.fillRect(at, size[1] - 5, 1, 5);
      else pen.fillRect(0, at, 5, 1);
    }
    if (axis === 0) write(`${title} →`, size[0] - 12, size[1] - 34, "right", "#1d232b");
    else write(`↑ ${title}`, 9, 17, "left", "#1d232b");
  });
}

// About `wanted` round numbers from `low` to `high`.
function ticks(low, high, wanted) {
  const rough = (high - low) / wanted;
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * [1, 2, 5, 10].find((multiple) => 1.4 * multiple * unit >= rough);
  const first = Math.ceil(low / step);
  const length = Math.min(Math.floor(high / step) - first + 1, 40) || 0;
  return Array.from({ length }, (_, index) => Number(((first + index) * step).toPrecision(14)));
}
