/* global PageMap */
"use strict";

// All text of the publication is set as text, never as markup.

const { pages } = window.publication;
const byId = (/** @type {string} */ id) => /** @type {HTMLInputElement} */ (document.getElementById(id));
const picture = new PageMap(byId("map"));

/**
 * @param {string} tag
 * @param {string} className
 * @param {(string | Node)[]} content
 */
function element(tag, className, ...content) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...content);
  return made;
}

/** @returns {View} */
function viewInAddress() {
  const given = new URLSearchParams(location.hash.slice(1));
  const number = (/** @type {string} */ key) => parseFloat(given.get(key) || "");
  const page = pages.find(({ id }) => id === given.get("page")) || pages[0];
  const place = { x: number("x"), y: number("y"), zoom: Math.log2(number("zoom") / 100) };
  return {
    page: page.id,
    layer: given.get("layer") || "",
    with: given.get("with") || "",
    swipe: number("swipe") >= 0 ? Math.min(100, number("swipe")) : 50,
    turn: [0, 90, 180, 270].includes(number("turn")) ? number("turn") : page.turn,
    mirror: given.has("mirror") ? given.get("mirror") === "1" : page.mirror,
    place: Object.values(place).every(Number.isFinite) ? place : null
  };
}

let view = viewInAddress();
let addressTimer = 0;
const pageIndex = () => pages.findIndex(({ id }) => id === view.page);

/** The layers on view. A page that lacks the chosen one shows its first. */
function shownLayers() {
  const { layers } = pages[pageIndex()];
  return /** @type {[Layer, Layer | undefined]} */ (
    [layers.find(({ id }) => id === view.layer) || layers[0], layers.find(({ id }) => id === view.with)]);
}

function writeAddress() {
  const [layer, other] = shownLayers();
  const { x, y, zoom } = picture.place();
  const fields = {
    page: view.page,
    layer: layer.id,
    ...other && { with: other.id, swipe: String(view.swipe) },
    x: x.toFixed(0),
    y: y.toFixed(0),
    zoom: (100 * 2 ** zoom).toFixed(1),
    turn: String(view.turn),
    mirror: view.mirror ? "1" : "0"
  };
  history.replaceState(null, "", "#" + new URLSearchParams(fields));
}

/** @param {Layer} layer */
function nameOf(layer) {
  const isNamed = layer.wavelength === null || layer.title.includes(String(layer.wavelength));
  return isNamed ? layer.title : `${layer.title}, ${layer.wavelength} nm`;
}

/** @param {Layer[]} layers */
function optionsFor(layers) {
  return Object.entries({ colour: "Colour", results: "Results", bands: "Bands" }).map(([group, label]) => {
    const options = layers.filter((layer) => layer.group === group).map((layer) => new Option(nameOf(layer), layer.id));
    return Object.assign(element("optgroup", "", ...options), { label });
  }).filter((group) => group.children.length > 0);
}

/** @param {Layer} layer */
function accountOf(layer) {
  const legend = layer.legend.map(({ colour, name }) => {
    const swatch = element("span", "swatch");
    swatch.style.background = colour;
    return element("p", "", swatch, name);
  });
  return element("section", "", element("h2", "", nameOf(layer)), element("p", "caution", layer.caution),
    element("p", "", layer.making), element("p", "", layer.npc === null ? "" : `NPC ${layer.npc.toFixed(3)}`), ...legend);
}

/** @param {Layer} layer */
function rankingRowOf(layer) {
  const bar = element("span", "bar");
  bar.style.width = `${100 * Number(layer.npc)}%`;
  const row = element("button", "", element("span", "", nameOf(layer)), bar, Number(layer.npc).toFixed(3));
  row.dataset.layer = layer.id;
  row.onclick = () => change({ layer: layer.id });
  return row;
}

function showPageText() {
  const page = pages[pageIndex()];
  document.title = page.title === window.publication.title ? page.title : `${window.publication.title}, ${page.title}`;
  byId("title").textContent = pages.length > 1 ? window.publication.title : document.title;
  byId("page").value = page.id;
  byId("previous").disabled = pageIndex() === 0;
  byId("next").disabled = pageIndex() === pages.length - 1;
  byId("layer").replaceChildren(...optionsFor(page.layers));
  byId("with").replaceChildren(new Option("Nothing", ""), ...optionsFor(page.layers));
  const scored = page.layers.filter(({ npc }) => npc !== null);
  byId("bands").replaceChildren(...scored.map(rankingRowOf));
  byId("ranking").hidden = scored.length === 0;
  const facts = [...page.facts, { label: "Image", text: `${page.width} × ${page.height} pixels` }];
  byId("facts").replaceChildren(...facts.flatMap(({ label, text }) =>
    [element("dt", "", label), element("dd", "", element("bdi", "", text))]));
  byId("credit").textContent = page.synthetic ? `A synthetic page, not a real manuscript. ${page.credit}` : page.credit;
  byId("credit").hidden = !byId("credit").textContent;
}

function showView() {
  const layers = shownLayers();
  const [first, second] = layers;
  layers.forEach((layer, side) => {
    const label = byId(side === 0 ? "left" : "right");
    label.hidden = !layer;
    label.replaceChildren(...layer ? [nameOf(layer), element("strong", "", layer.caution)] : []);
  });
  byId("layer").value = first.id;
  byId("with").value = second ? second.id : "";
  byId("about").replaceChildren(...layers.flatMap((layer) => layer ? [accountOf(layer)] : []));
  byId("bands").querySelectorAll("button").forEach((row) => row.setAttribute("aria-pressed", String(row.dataset.layer === first.id)));
  byId("mirror").setAttribute("aria-pressed", String(view.mirror));
  byId("swipe").hidden = byId("divider").hidden = !second;
  byId("swipe").value = String(view.swipe);
  byId("divider").style.left = `${view.swipe}%`;
  picture.show(pages[pageIndex()], layers, view);
}

/** @param {Partial<View>} changes */
function change(changes) {
  view = { ...view, place: picture.place(), ...changes };
  if (changes.page) {
    showPageText();
  }
  showView();
}

/** @param {number} step */
function turnPage(step) {
  const page = pages[pageIndex() + step];
  if (page) {
    change({ page: page.id, place: null });
  }
}

/** @param {number} step */
function stepLayer(step) {
  const { layers } = pages[pageIndex()];
  change({ layer: layers[(layers.indexOf(shownLayers()[0]) + step + layers.length) % layers.length].id });
}

/** @type {Record<string, {keys: string[], run: () => void}>} By the id of the button, where there is one. */
const commands = {
  previous: { keys: ["PageUp", ","], run: () => turnPage(-1) },
  next: { keys: ["PageDown", "."], run: () => turnPage(1) },
  earlierLayer: { keys: ["["], run: () => stepLayer(-1) },
  laterLayer: { keys: ["]"], run: () => stepLayer(1) },
  in: { keys: ["+", "="], run: () => picture.map.setZoom(Math.floor(picture.map.getZoom() + 1.3)) },
  out: { keys: ["-"], run: () => picture.map.setZoom(Math.ceil(picture.map.getZoom() - 1.3)) },
  fit: { keys: ["0"], run: () => change({ place: null }) },
  turn: { keys: ["r", "R"], run: () => change({ turn: (view.turn + (view.mirror ? 270 : 90)) % 360 }) },
  mirror: { keys: ["m", "M"], run: () => change({ mirror: !view.mirror }) }
};

Object.entries(commands).filter(([id]) => byId(id)).forEach(([id, { run }]) => byId(id).addEventListener("click", run));
document.addEventListener("keydown", (event) => {
  const command = Object.values(commands).find(({ keys }) => keys.includes(event.key));
  // AltGr, which types the brackets on many keyboards, counts as Ctrl with Alt.
  if (command && event.ctrlKey === event.altKey && !event.metaKey && !(event.target instanceof HTMLSelectElement)) {
    event.preventDefault();
    event.stopPropagation();
    command.run();
  }
}, true);
byId("page").onchange = () => change({ page: byId("page").value, place: null });
byId("layer").onchange = () => change({ layer: byId("layer").value });
byId("with").onchange = () => change({ with: byId("with").value });
byId("swipe").oninput = () => change({ swipe: Number(byId("swipe").value) });
window.onhashchange = () => change(viewInAddress());
// Safari limits how often the address may change.
picture.map.on("moveend", () => {
  clearTimeout(addressTimer);
  addressTimer = window.setTimeout(writeAddress, 150);
});

byId("page").append(...pages.map(({ title, id }) => new Option(title, id)));
byId("pages").hidden = pages.length < 2;
byId("manifest").hidden = !window.publication.manifest;
byId("program").textContent = window.publication.program;
showPageText();
showView();
byId("map").focus({ preventScroll: true });
