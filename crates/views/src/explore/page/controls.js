// The sliders and switches. Each holds a `value`, and says so with an `input` event that bubbles.

const NOTCHES = 1000;

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const count = (number) => number.toLocaleString("en");
const plural = (number, noun) => `${count(number)} ${noun}${number === 1 ? "" : "s"}`;
const rounded = (number) => String(Number(number.toPrecision(4)));

// A slider with a box for typing the exact value. A `scale` has `at(share)` for the value at a
// share of the way, `share(value)` for the reverse, and `accepts(value)`. No value is `null`.
class Slider {
  constructor(id, title, scale, value) {
    this.scale = scale;
    this.range = element("input", { id, type: "range", max: NOTCHES, ariaLabel: title });
    this.box = element("input", { id: `${id}-value`, type: "text", placeholder: "none" });
    this.remark = element("small");
    const label = element("label", { htmlFor: this.box.id }, title);
    this.element = element("div", { className: "slider" }, label, this.box, this.range, this.remark);

    this.range.oninput = () => {
      this.value = scale.at(this.range.value / NOTCHES);
      this.box.value = this.value ?? "";
    };
    // A number counts only once it is typed in full.
    this.box.oninput = (event) => event.stopPropagation();
    this.box.onchange = () => {
      const typed = this.box.value.trim() === "" ? null : Number(this.box.value);
      this.set(scale.accepts(typed) ? typed : this.value);
      this.element.dispatchEvent(new Event("input", { bubbles: true }));
    };
    this.set(value);
  }

  set(value) {
    this.value = value;
    this.box.value = value ?? "";
    this.range.value = this.scale.share(value) * NOTCHES;
  }
}

class Switch {
  constructor(id, title, checked) {
    this.input = element("input", { id, type: "checkbox", checked });
    this.element = element("label", { className: "switch" }, this.input, title);
  }

  get value() {
    return this.input.checked;
  }
}

// Whole numbers of points, with as much room for each doubling as for the next.
function sizeScale(least, most) {
  return {
    at: (share) => Math.round(least * (most / least) ** share),
    share: (size) => Math.log(size / least) / Math.log(most / least) || 0,
    accepts: (size) => Number.isSafeInteger(size) && size >= least,
  };
}

// A way through `total` edges from the lightest to beyond the heaviest. It slows down towards the
// heavy end, where single edges part whole clusters.
function edgeRanks(total) {
  return {
    at: (share) => total + 1 - Math.round((total + 1) ** (1 - share)),
    share: (rank) => 1 - Math.log(total + 1 - rank) / Math.log(total + 1),
  };
}

// How many of the rising `numbers` are below `limit`.
function countBelow(numbers, limit) {
  let [low, high] = [0, numbers.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (numbers[middle] < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
