// Draws the layers, and follows the mouse. An area with no outline is shown as the pixels nearest
// to its point.

const element = (id) => document.getElementById(id);
const canvas = element("map");
const pen = canvas.getContext("2d");
const least = (values) => values.reduce((a, b) => Math.min(a, b), Infinity);
const most = (values) => values.reduce((a, b) => Math.max(a, b), -Infinity);

// On the sphere, a unit is a degree of latitude, and longitudes may pass the date line.
function project() {
  const squeeze = Math.cos((least(demand.y) + most(demand.y)) / 2 * Math.PI / 180);
  const middle = demand.x[0];
  const eastward = (x) => data.spherical ? ((x - middle + 900) % 360 - 180) * squeeze : x;
  for (const side of [demand, supply]) {
    side.x = side.x.map(eastward);
    side.y = side.y.map((y) => -y);
  }
  demand.outlines = demand.outlines.map((rings) =>
    rings.map((ring) => ring.map((value, k) => k % 2 === 0 ? eastward(value) : -value)));
  const corners = demand.outlines.flat(2);
  const [xs, ys] = [demand.x, demand.y].map((own, axis) =>
    own.concat(corners.filter((_, k) => k % 2 === axis)));
  const [left, top] = [least(xs), least(ys)];
  const [width, height] = [most(xs) - left, most(ys) - top];
  return { left, top, width, height, size: Math.max(width, height) || 1 };
}

// How far each area may spread: less where a grid's cell holds more than four of them.
function findReaches() {
  const widest = bounds.size / Math.min(45, 3.6 * demand.x.length ** 0.25 + 8);
  const reaches = demand.x.map(() => widest);
  for (let cell = widest; cell > bounds.size / 4000; cell /= 2) {
    const key = (k) => Math.floor((demand.x[k] - bounds.left) / cell) * 8192 +
      Math.floor((demand.y[k] - bounds.top) / cell);
    const counts = new Map();
    reaches.forEach((_, k) => counts.set(key(k), (counts.get(key(k)) ?? 0) + 1));
    reaches.forEach((_, k) => { if (counts.get(key(k)) > 4) reaches[k] = cell * 0.8; });
  }
  return reaches;
}

// Areas at one place, such as its groups, share its pixels in stripes.
function findTwins() {
  const atPlace = new Map();
  return demand.x.map((x, k) => {
    const key = `${x} ${demand.y[k]}`, all = atPlace.get(key) ?? { count: 0 };
    atPlace.set(key, all);
    return { all, rank: all.count++ };
  });
}

const bounds = project();
const twins = findTwins();
const reaches = findReaches();
const largestCapacity = most(supply.id.map((_, k) => capacityOf(k)));
const largestFirst = supply.id.map((_, k) => k).sort((a, b) => capacityOf(b) - capacityOf(a));
const view = { x: 0, y: 0, scale: 1, wholeScale: 1 };
let layer, areaColours, owners, drawingDue = false;

const screenX = (x) => (x - view.x) * view.scale + canvas.width / 2;
const screenY = (y) => (y - view.y) * view.scale + canvas.height / 2;
const density = () => canvas.width / canvas.clientWidth;

// Gives area k the pixels whose middles lie inside its outline.
function fillOutline(k, nearest) {
  const { width, height } = canvas;
  const crossings = new Map();
  for (const ring of demand.outlines[k]) {
    for (let to = 0, from = ring.length - 2; to < ring.length; from = to, to += 2) {
      const x = screenX(ring[from]), y = screenY(ring[from + 1]), endY = screenY(ring[to + 1]);
      const slope = (screenX(ring[to]) - x) / (endY - y), end = Math.min(height, Math.max(y, endY));
      for (let row = Math.max(0, Math.ceil(Math.min(y, endY))); row < end; ++row) {
        if (!crossings.has(row)) crossings.set(row, []);
        crossings.get(row).push(Math.ceil(Math.min(width, Math.max(0, x + slope * (row - y)))));
      }
    }
  }
  for (const [row, columns] of crossings) {
    columns.sort((a, b) => a - b);
    for (let at = 0; at < columns.length; at += 2) {
      const span = [row * width + columns[at], row * width + columns[at + 1]];
      owners.fill(k, ...span);
      nearest.fill(0, ...span);
    }
  }
}

function findOwners() {
  const { width, height } = canvas;
  const nearest = new Float32Array(width * height).fill(Infinity);
  owners = new Int32Array(width * height).fill(-1);
  for (let k = 0; k < reaches.length; ++k) {
    if (demand.outlines[k]?.length) {
      fillOutline(k, nearest);
      continue;
    }
    const x = screenX(demand.x[k]), y = screenY(demand.y[k]), { all, rank } = twins[k];
    const spread = demand.outlines.length ? 0 : reaches[k] * view.scale;
    const reach = Math.max(2, Math.min(spread, 120 * density()));
    for (let row = Math.max(0, Math.ceil(y - reach)); row < Math.min(height, y + reach); ++row) {
      const down = (row - y) * (row - y), half = Math.sqrt(Math.max(0, reach * reach - down));
      const end = Math.min(width, x + half);
      for (let column = Math.max(0, Math.ceil(x - half)); column < end; ++column) {
        const distance = down + (column - x) * (column - x), pixel = row * width + column;
        if (distance >= nearest[pixel] || ((row + column) >> 2) % all.count !== rank) continue;
        nearest[pixel] = distance;
        owners[pixel] = k;
      }
    }
  }
}

function drawAreas() {
  findOwners();
  const image = pen.createImageData(canvas.width, canvas.height);
  const pixels = new Uint32Array(image.data.buffer);
  for (let pixel = 0; pixel < pixels.length; ++pixel) {
    if (owners[pixel] >= 0) pixels[pixel] = areaColours[owners[pixel]];
  }
  pen.putImageData(image, 0, 0);
}

function drawFlows() {
  pen.strokeStyle = "#1f5a9688";
  pen.lineWidth = density();
  flows.site.forEach((site, k) => {
    const supplier = flows.supplier[k];
    pen.beginPath();
    pen.moveTo(screenX(demand.x[site]), screenY(demand.y[site]));
    pen.lineTo(screenX(supply.x[supplier]), screenY(supply.y[supplier]));
    pen.stroke();
  });
}

function supplierRadius(k) {
  const largest = Math.min(16, 260 * Math.sqrt(view.scale / view.wholeScale / supply.id.length));
  const size = layer.flows ? 0.2 : Math.sqrt(capacityOf(k) / largestCapacity) || 0;
  return density() * Math.max(layer.flows ? 0.6 : 1.3, largest * Math.max(0.2, size));
}

function drawSuppliers() {
  pen.strokeStyle = "#fff";
  pen.lineWidth = 0.7 * density();
  for (const k of largestFirst) {
    const x = screenX(supply.x[k]), y = screenY(supply.y[k]), colour = layer.supplier(k);
    if (!colour || x < -40 || y < -40 || x > canvas.width + 40 || y > canvas.height + 40) continue;
    pen.fillStyle = colour;
    pen.beginPath();
    pen.arc(x, y, supplierRadius(k), 0, 2 * Math.PI);
    pen.fill();
    if (supplierRadius(k) > 2.5 * density()) pen.stroke();
  }
}

function drawScale() {
  const unitsInDegree = !data.spherical ? 1 : data.kilometres ? 111.19 : 69.09;
  const pixelsInUnit = view.scale / density() / unitsInDegree;
  const length = roundNumber(110 / pixelsInUnit);
  element("scale").style.width = `${length * pixelsInUnit}px`;
  element("scale").textContent =
    `${readable(length)} ${!data.spherical ? "" : data.kilometres ? "km" : length === 1 ? "mile" : "miles"}`;
}

function redraw() {
  if (drawingDue) return;
  drawingDue = true;
  requestAnimationFrame(() => {
    drawingDue = false;
    drawAreas();
    if (layer.flows) drawFlows();
    if (layer.supplier) drawSuppliers();
    drawScale();
  });
}

function showWhole() {
  const ratio = Math.min(window.devicePixelRatio, 1.5);
  canvas.width = Math.max(1, canvas.clientWidth * ratio);
  canvas.height = Math.max(1, canvas.clientHeight * ratio);
  const margin = bounds.size / 10;
  view.x = bounds.left + bounds.width / 2;
  view.y = bounds.top + bounds.height / 2;
  view.scale = view.wholeScale =
    Math.min(canvas.width / (bounds.width + margin), canvas.height / (bounds.height + margin));
  redraw();
}

// The point under (x, y) stays where it is.
function zoom(factor, x = canvas.width / 2, y = canvas.height / 2) {
  const scale = Math.min(Math.max(view.scale * factor, view.wholeScale / 4), view.wholeScale * 2000);
  view.x += (x - canvas.width / 2) * (1 / view.scale - 1 / scale);
  view.y += (y - canvas.height / 2) * (1 / view.scale - 1 / scale);
  view.scale = scale;
  redraw();
}

function showLayer(chosen) {
  layer = chosen;
  areaColours = Uint32Array.from(demand.id, (_, k) => {
    const rgb = parseInt((layer.area?.(k) ?? LAND).slice(1), 16);
    return 0xff000000 | (rgb & 0xff) << 16 | rgb & 0xff00 | rgb >> 16;
  });
  for (const other of layers) other.button.setAttribute("aria-selected", other === layer);
  element("about").textContent = `${layer.about} Drag to move, scroll to zoom, point for details.`;
  element("legend").hidden = layer.legend.length === 0;
  element("legend").replaceChildren(...layer.legend.map(([colour, label]) => {
    const line = document.createElement("div");
    line.append(document.createElement("i"), label);
    line.firstChild.style.background = colour;
    return line;
  }));
  redraw();
}

function describeAt(x, y) {
  const touches = (k) =>
    Math.hypot(screenX(supply.x[k]) - x, screenY(supply.y[k]) - y) <= supplierRadius(k) + 2;
  const supplier = layer.supplier ? largestFirst.findLast(touches) : undefined;
  if (supplier !== undefined) return describeSupplier(supplier);
  const area = owners?.[Math.floor(y) * canvas.width + Math.floor(x)];
  return area >= 0 ? describeArea(area) : "";
}

let dragged = null;
canvas.onpointerdown = (event) => {
  dragged = event;
  canvas.setPointerCapture(event.pointerId);
};
canvas.onpointerup = canvas.onpointercancel = () => { dragged = null; };
canvas.onpointerleave = () => { element("tip").hidden = true; };
canvas.onpointermove = (event) => {
  const tip = element("tip");
  tip.textContent = dragged ? "" : describeAt(event.offsetX * density(), event.offsetY * density());
  tip.hidden = !tip.textContent;
  tip.style.left = `${Math.min(event.offsetX + 14, canvas.clientWidth - tip.offsetWidth)}px`;
  tip.style.top = `${Math.min(event.offsetY + 14, canvas.clientHeight - tip.offsetHeight)}px`;
  if (!dragged) return;
  view.x -= (event.clientX - dragged.clientX) * density() / view.scale;
  view.y -= (event.clientY - dragged.clientY) * density() / view.scale;
  dragged = event;
  redraw();
};
canvas.addEventListener("wheel", (event) => {
  event.preventDefault();
  zoom(event.deltaY < 0 ? 1.3 : 1 / 1.3, event.offsetX * density(), event.offsetY * density());
}, { passive: false });
element("closer").onclick = () => zoom(2);
element("further").onclick = () => zoom(0.5);
element("whole").onclick = window.onresize = showWhole;

for (const each of layers) {
  each.button = element("layers").appendChild(document.createElement("button"));
  each.button.textContent = each.name;
  each.button.setAttribute("role", "tab");
  each.button.onclick = () => showLayer(each);
}
showLayer(layers[0]);
showWhole();
