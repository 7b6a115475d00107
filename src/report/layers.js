"use strict";
// What each layer of the map shows. map.js draws them.

const data = JSON.parse(document.getElementById("data").textContent);
const { demand, supply, flows } = data;
const LAND = "#e4e8ec";
const BLUES = ["#f2f8d0", "#bfe3bc", "#74c4bf", "#3498bf", "#2460a5", "#172c73"];
const REDS = ["#fdd9a8", "#f9a262", "#e45a34", "#a50f15"];
const BLOCKS = ["#4e79a7", "#f2a54b", "#e17779", "#76b7b2", "#69a95f", "#edd168", "#b07aa1",
  "#ffb3ba", "#9c755f", "#a0cbe8", "#b6992d"];

const readable = (value) => value.toLocaleString("en-US",
  Math.abs(value) >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 });
const withUnit = (value) =>
  `${readable(value)} ${value === 1 ? data.unit.replace(/s$/, "") : data.unit}`.trim();

const capacityOf = (k) => supply.amount[k] + (supply.added[k] ?? 0);

// The nearest of 1, 2, 5, 10 and so on.
function roundNumber(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  const lead = value / power;
  return power * (lead < 1.5 ? 1 : lead < 3.3 ? 2 : lead < 7.5 ? 5 : 10);
}

// Classes with round limits, up to about the largest ordinary value.
function classify(values, colours, show = withUnit) {
  const sorted = values.filter((value) => value > 0).sort((a, b) => a - b);
  const top = sorted.length ? sorted[Math.floor(0.99 * (sorted.length - 1))] : 1;
  const parts = [0.035, 0.08, 0.17, 0.35, 0.7].slice(1 - colours.length);
  const limits = [...new Set(parts.map((part) => roundNumber(part * top)))];
  if (limits.at(-1) > 0.85 * top) limits.pop();
  const shades = colours.slice(-limits.length - 1);
  const label = (k) => k === 0 ? `under ${show(limits[0])}`
    : k === limits.length ? `${show(limits[k - 1])} or more`
    : `${readable(limits[k - 1])} to ${show(limits[k])}`;
  return {
    colour: (value) => shades[limits.filter((limit) => value >= limit).length],
    legend: shades.map((shade, k) => [shade, label(k)]),
  };
}

function travelLayer() {
  const classes = classify(demand.travel, BLUES);
  return {
    name: "Travel",
    about: demand.outlines.length ? "The mean trip of each area."
      : "The mean trip of each area, which is drawn as the land nearest to its centre.",
    area: (k) => demand.travel[k] !== null ? classes.colour(demand.travel[k])
      : demand.amount[k] > 0 ? REDS[2] : LAND,
    legend: [...classes.legend, [REDS[2], "not served at all"], [LAND, "no demand"]],
  };
}

function unmetLayer() {
  const quarter = (k) => Math.min(3, Math.floor(4 * demand.unmet[k] / demand.amount[k]));
  const labels = ["under 25% unserved", "25 to 50%", "50 to 75%", "75% or more"];
  return {
    name: "Unserved demand",
    about: "The part of each area's demand that no supplier takes.",
    area: (k) => demand.unmet[k] > 0 ? REDS[quarter(k)] : LAND,
    legend: [[LAND, "fully served"], ...REDS.map((shade, k) => [shade, labels[k]])],
  };
}

function useLayer() {
  const shades = [BLUES[1], BLUES[3], REDS[1], REDS[3]];
  const labels = ["under 50% used", "50 to 90%", "90% or more", "full"];
  const level = (k) => [0.5, 0.9, 0.99999].filter((part) => supply.used[k] >= part * capacityOf(k)).length;
  return {
    name: "Supplier use",
    about: "How much of each supplier's capacity is used. Larger circles have more capacity.",
    supplier: (k) => capacityOf(k) > 0 ? shades[level(k)] : null,
    legend: shades.map((shade, k) => [shade, labels[k]]),
  };
}

function priceLayer() {
  const classes = classify(supply.price, REDS);
  return {
    name: "Worth of capacity",
    about: "What one more unit of capacity at each supplier would save: its price.",
    supplier: (k) => supply.price[k] > 0 ? classes.colour(supply.price[k]) : "#a9c6de",
    legend: [["#a9c6de", "nothing"], ...classes.legend],
  };
}

function addedLayer() {
  const classes = classify(supply.added, REDS, readable);
  return {
    name: "Added capacity",
    about: "The capacity that the plan adds at each supplier.",
    supplier: (k) => supply.added[k] > 0 ? classes.colour(supply.added[k]) : "#a9c6de",
    legend: [["#a9c6de", "none"], ...classes.legend],
  };
}

const unfilled = new Set(supply.unfilled);
const layers = unfilled.size && supply.x.length ? [{
  name: "Unfilled suppliers",
  about: "These suppliers cannot all reach their least loads.",
  supplier: (k) => unfilled.has(k) ? REDS[2] : "#a9c6de",
  legend: [[REDS[2], "cannot be filled"], ["#a9c6de", "others"]],
}] : demand.short.length ? [{
  name: "Short areas",
  about: "These areas together need more than all suppliers within their reach can give.",
  area: (k) => demand.short[k] ? REDS[2] : LAND,
  legend: [[REDS[2], "in a short group"], [LAND, "can be served"]],
}] : [
  travelLayer(), unmetLayer(), ...(supply.added.length ? [addedLayer()] : []), useLayer(), priceLayer(), {
  name: "Flows",
  about: "A line joins each area to each supplier that serves it.",
  flows: true,
  supplier: () => "#d9730d",
  legend: [["#1f5a96", "flow"], ["#d9730d", "supplier"]],
}, {
  name: "Blocks",
  about: "The parts that the solver worked on side by side. They do not limit the plan.",
  area: (k) => BLOCKS[demand.block[k] % BLOCKS.length],
  legend: [],
}].filter((layer) => !layer.supplier || supply.x.length === supply.id.length);

function describeArea(k) {
  const lines = [`Area ${demand.id[k]}`, `Demand ${readable(demand.amount[k])}`];
  if (demand.unmet[k] > 0) lines.push(`Unserved ${readable(demand.unmet[k])}`);
  if (demand.travel[k] !== null) lines.push(`Mean trip ${withUnit(demand.travel[k])}`);
  return lines.join("\n");
}

function describeSupplier(k) {
  const lines = [`Supplier ${supply.id[k]}`, `Used ${readable(supply.used[k])} of ${readable(capacityOf(k))}`];
  if (supply.added[k] > 0) lines.push(`Added ${readable(supply.added[k])}`);
  if (supply.price[k] < 0) lines.push(`One unit less of its least load saves ${withUnit(-supply.price[k])}`);
  if (supply.price[k] >= 0) lines.push(`One more unit saves ${withUnit(supply.price[k])}`);
  return lines.join("\n");
}
