// Dots and lines go straight into pixels, which is quicker than a canvas path for each.

// A disc whose rim fades over one pixel: how much of each pixel it covers, from 0 to 256.
class Brush {
  constructor(radius) {
    this.reach = Math.ceil(radius - 0.5);
    const side = 2 * this.reach + 1;
    this.covers = new Int32Array(side * side).map((_, index) => {
      const distance = Math.hypot((index % side) - this.reach, Math.floor(index / side) - this.reach);
      return 256 * Math.min(Math.max(radius + 0.5 - distance, 0), 1);
    });
  }
}

class Pixels {
  constructor(width, height) {
    Object.assign(this, { width, height, image: new ImageData(width, height) });
    this.words = new Int32Array(this.image.data.buffer);
  }

  clear() {
    this.words.fill(-1);
  }

  countInside(at) {
    let inside = 0;
    for (let index = 0; index < at.length; index += 2) {
      if (at[index] >= 0 && at[index] < this.width && at[index + 1] >= 0 && at[index + 1] < this.height) inside++;
    }
    return inside;
  }

  // Mixes `cover` parts in 256 of `ink` into a pixel: red and blue in one product, green in another.
  blend(index, ink, cover) {
    const under = this.words[index];
    const outer = Math.imul(ink & 0xff00ff, cover) + Math.imul(under & 0xff00ff, 256 - cover);
    const green = (ink & 0xff00) * cover + (under & 0xff00) * (256 - cover);
    this.words[index] = ((outer >>> 8) & 0xff00ff) | ((green >>> 8) & 0xff00) | (0xff << 24);
  }

  dot(x, y, { reach, covers }, ink) {
    if (!(x >= reach && x < this.width - reach && y >= reach && y < this.height - reach)) return;
    const side = 2 * reach + 1;
    let start = ((y | 0) - reach) * this.width + (x | 0) - reach;
    for (let index = 0; index < covers.length; start += this.width) {
      for (let column = 0; column < side; column++, index++) {
        if (covers[index] > 0) this.blend(start + column, ink, covers[index]);
      }
    }
  }

  // Steps along the longer axis, and shares each step between the two nearest pixels.
  line(x0, y0, x1, y1, ink, strength) {
    const { width, height } = this;
    if (Math.abs(x1 - x0) >= Math.abs(y1 - y0)) this.walk(x0, y0, x1, y1, width, height, 1, width, ink, strength);
    else this.walk(y0, x0, y1, x1, height, width, width, 1, ink, strength);
  }

  walk(along0, across0, along1, across1, length, breadth, stride, sideways, ink, strength) {
    const slope = (across1 - across0) / (along1 - along0);
    const first = Math.max(Math.round(Math.min(along0, along1)), 0);
    const end = Math.min(Math.round(Math.max(along0, along1)), length);
    for (let along = first; along < end; along++) {
      const across = across0 + slope * (along + 0.5 - along0) - 0.5;
      if (!(across >= 0 && across < breadth - 1)) continue;
      const index = along * stride + (across | 0) * sideways;
      const share = across - (across | 0);
      this.blend(index, ink, (strength * (1 - share)) | 0);
      this.blend(index + sideways, ink, (strength * share) | 0);
    }
  }
}
