/* exported PageMap */
"use strict";

const tileSide = 512;

/**
 * How the page is turned clockwise and then mirrored, about its top left corner. That keeps the grid of tiles
 * on Leaflet's own.
 * @param {View} view
 */
function turnOf(view) {
  const [cos, sin] = [[1, 0], [0, 1], [-1, 0], [0, -1]][view.turn / 90];
  const flip = view.mirror ? -1 : 1;
  return new DOMMatrix([flip * cos, sin, -flip * sin, cos, 0, 0]);
}

/**
 * The IIIF name of a tile, or null outside the page. Level 0 is the finest.
 * @param {Page} page
 * @param {number} level
 * @param {number} column
 * @param {number} row
 */
function tileName(page, level, column, row) {
  const scale = 2 ** level;
  const [x, y] = [column, row].map((index) => index * tileSide * scale);
  if (x < 0 || y < 0 || x >= page.width || y >= page.height) {
    return null;
  }
  const [width, height] = [page.width - x, page.height - y].map((rest) => Math.min(rest, tileSide * scale));
  const region = level === page.levels - 1 ? "full" : [x, y, width, height].join();
  return `${region}/${Math.ceil(width / scale)},${Math.ceil(height / scale)}/0/default.jpg`;
}

/** One or two layers of a page in Leaflet. Zoom 0 is the full resolution. */
class PageMap {
  /** @param {HTMLElement} element */
  constructor(element) {
    this.map = L.map(element, {
      crs: L.CRS.Simple, zoomControl: false, attributionControl: false, zoomSnap: 0, maxZoom: 3, fadeAnimation: false
    });
    this.panes = ["first", "second"].map((name) => this.map.createPane(name));
    /** @type {{key: string, tiles: L.GridLayer | null}[]} */
    this.shown = this.panes.map(() => ({ key: "", tiles: null }));
    this.turn = new DOMMatrix();
    this.swipe = 50;
    this.map.on("move resize", () => this.clip());
  }

  /**
   * @param {Page} page
   * @param {(Layer | undefined)[]} layers
   * @param {View} view
   */
  show(page, layers, view) {
    this.turn = turnOf(view);
    this.swipe = view.swipe;
    const bounds = L.latLngBounds([this.toMap(0, 0), this.toMap(page.width, page.height)]);
    const size = this.map.getSize();
    const [width, height] = view.turn % 180 === 0 ? [page.width, page.height] : [page.height, page.width];
    const fitted = Math.min(3, Math.log2(0.96 * Math.max(1e-6, Math.min(size.x / width, size.y / height))));
    this.map.options.minZoom = Math.min(0, fitted) - 1;
    const { x = page.width / 2, y = page.height / 2, zoom = fitted } = view.place || {};
    this.map.setView(this.toMap(x, y), zoom, { animate: false });
    layers.forEach((layer, pane) => {
      const key = layer ? layer.folder + this.turn : "";
      const { key: earlierKey, tiles: earlier } = this.shown[pane];
      if (key !== earlierKey) {
        if (earlier) {
          earlier.remove();
        }
        this.shown[pane] = { key, tiles: layer ? this.tilesOf(page, layer, bounds, pane).addTo(this.map) : null };
      }
    });
    this.clip();
  }

  /** The middle of the screen in pixels of the page. */
  place() {
    const { lat, lng } = this.map.getCenter();
    const { x, y } = this.turn.inverse().transformPoint({ x: lng, y: -lat });
    return { x, y, zoom: this.map.getZoom() };
  }

  /**
   * @param {number} x
   * @param {number} y
   * @returns {[number, number]}
   */
  toMap(x, y) {
    const turned = this.turn.transformPoint({ x, y });
    return [-turned.y, turned.x];
  }

  /**
   * @param {Page} page
   * @param {Layer} layer
   * @param {unknown} bounds
   * @param {number} pane
   */
  tilesOf(page, layer, bounds, pane) {
    const turn = this.turn;
    const tiles = L.gridLayer({
      tileSize: tileSide, bounds, pane: ["first", "second"][pane], minZoom: -32, minNativeZoom: 1 - page.levels, maxNativeZoom: 0
    });
    tiles.createTile = (at, done) => {
      const middle = turn.inverse().transformPoint({ x: at.x + 0.5, y: at.y + 0.5 });
      const name = tileName(page, -at.z, Math.floor(middle.x), Math.floor(middle.y));
      const tile = document.createElement("div");
      if (name) {
        const turned = tile.appendChild(document.createElement("div"));
        turned.className = "turned";
        turned.style.transform = turn.toString();
        const image = turned.appendChild(new Image());
        image.alt = "";
        image.onload = image.onerror = () => done(null, tile);
        image.src = `${layer.folder}/${name}`;
      }
      return tile;
    };
    return tiles;
  }

  /** Keeps the second layer to the right of the line. */
  clip() {
    const size = this.map.getSize();
    const start = this.map.containerPointToLayerPoint([size.x * this.swipe / 100, 0]);
    const end = this.map.containerPointToLayerPoint([size.x, size.y]);
    this.panes[1].style.clip = `rect(${start.y}px, ${end.x}px, ${end.y}px, ${start.x}px)`;
  }
}
