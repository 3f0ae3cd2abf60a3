// Ties the controls, the labels and the picture together.

const MOST_LISTED = 12;
const HOVER_REACH = 14;

function byId(id) {
  return document.getElementById(id);
}

function decode(base64, Type) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return new Type(bytes.buffer);
}

const data = JSON.parse(byId("data").textContent);
const places = decode(data.places, Float32Array);
const tree = new Tree(places.length / 2, decode(data.ends, Int32Array), decode(data.weights, Float64Array));
const keptRows = data.rows === null ? null : decode(data.rows, Int32Array);
const method = new Method(tree, data.method);
const picture = new Picture(places, data);
const showTree = new Switch("show-tree", "Show the tree", false);
const stage = byId("stage");

let selection, clustering;
let isDrawingDue = false;

function relabel() {
  selection = method.select();
  clustering = tree.clustering(selection.owners);
  byId("command").textContent = [data.command, ...selection.flags].join(" ");
  listClusters();
  redraw();
}

function redraw() {
  byId("ring").hidden = byId("tip").hidden = true;
  if (isDrawingDue) return;
  isDrawingDue = true;
  requestAnimationFrame(() => {
    isDrawingDue = false;
    picture.draw(clustering.labels, showTree.value ? tree : null, selection.holds);
  });
}

function listClusters() {
  const { sizes, nodes } = clustering;
  const noise = sizes.reduce((left, size) => left - size, tree.length);
  const share = Math.max((100 * noise) / tree.length, 0.1).toFixed(1);
  byId("summary").textContent = `${plural(sizes.length, "cluster")}, ${noise ? `${share} %` : "no"} noise`;

  const largest = [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a]).slice(0, MOST_LISTED);
  const longest = Math.max(sizes[largest[0]] ?? 0, noise);
  const button = (text, title, act) => element("button", { title, onclick: () => (act(), relabel()) }, text);
  const row = (name, size, colour, ...more) => {
    const bar = element("i", { style: `width: ${(100 * size) / longest}%; background: rgb(${colour})` });
    const cells = [element("b", {}, name), element("span", {}, bar), element("data", {}, count(size))];
    return element("li", {}, ...cells, ...more);
  };
  const { excluded } = method;
  const split = (node) => (excluded ? [button("Split", `Exclude node ${node}`, () => excluded.add(node))] : []);
  const rows = largest.map((label) =>
    row(label, sizes[label], data.palette[label % data.palette.length], ...split(nodes[label])),
  );
  if (sizes.length > largest.length) {
    rows.push(element("li", {}, `and ${count(sizes.length - largest.length)} smaller`));
  }
  if (noise > 0) rows.push(row("noise", noise, data.noise));
  for (const node of excluded ?? []) {
    const undo = button("Undo", `Allow node ${node}`, () => excluded.delete(node));
    rows.push(element("li", { className: "excluded" }, `Node ${node} is split`, undo));
  }
  byId("clusters").replaceChildren(...rows);
}

function hover(pointer) {
  const [ring, tip] = [byId("ring"), byId("tip")];
  const found = picture.nearest(pointer, HOVER_REACH);
  ring.hidden = tip.hidden = found === null;
  if (found === null) return;
  const { point, x, y } = found;
  const label = clustering.labels[point];
  const cluster = label === NONE ? "noise" : `cluster ${label} (${plural(clustering.sizes[label], "point")})`;
  const cells = data.columns.map(([name, values]) => `${name}: ${values[point]}`);
  tip.textContent = [`row ${keptRows?.[point] ?? point}`, cluster, ...cells].join("\n");
  const beside = (at, length, room) => `${Math.max(at + 14 + length < room ? at + 14 : at - 14 - length, 0)}px`;
  Object.assign(ring.style, { left: `${x}px`, top: `${y}px` });
  Object.assign(tip.style, {
    left: beside(x, tip.offsetWidth, stage.clientWidth),
    top: beside(y, tip.offsetHeight, stage.clientHeight),
  });
}

function saveLabels() {
  const labels = new Int32Array(data.row_count).fill(NONE);
  clustering.labels.forEach((label, point) => (labels[keptRows?.[point] ?? point] = label));
  const href = URL.createObjectURL(new Blob([`label\n${labels.join("\n")}\n`], { type: "text/csv" }));
  element("a", { href, download: "labels.csv" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function followPointer() {
  const pointerOf = (event) => {
    const { left, top } = stage.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };
  let held = null;
  stage.onpointerdown = (event) => {
    stage.setPointerCapture(event.pointerId);
    hover((held = pointerOf(event)));
  };
  stage.onlostpointercapture = () => (held = null);
  stage.onpointermove = (event) => {
    const pointer = pointerOf(event);
    if (held === null) return hover(pointer);
    picture.pan(pointer.map((at, axis) => at - held[axis]));
    held = pointer;
    redraw();
  };
  stage.onmouseleave = redraw;
  stage.onwheel = (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    picture.magnify(Math.exp(-pixels / 400), pointerOf(event));
    redraw();
  };
  stage.ondblclick = () => {
    picture.reset();
    redraw();
  };
}

document.title = `${data.name} · ${method.name}`;
byId("name").textContent = data.name;
byId("about").textContent = `${method.name} on ${plural(tree.length, "point")}`;
byId("note").textContent = method.note ?? "";
byId("controls").append(...[...method.controls, showTree].map((control) => control.element));
byId("controls").oninput = relabel;
byId("save").onclick = saveLabels;
byId("copy").onclick = () => {
  // The selection is left for Ctrl-C where a browser keeps its clipboard closed.
  getSelection().selectAllChildren(byId("command"));
  navigator.clipboard?.writeText(byId("command").textContent).catch(() => {});
};
followPointer();
relabel();
new ResizeObserver(redraw).observe(stage);
