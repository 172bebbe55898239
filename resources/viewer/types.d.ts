// What publication.js holds, as core/web writes it.
interface Layer {
  id: string;
  folder: string;
  title: string;
  group: "colour" | "bands" | "results";
  making: string;
  caution: string;
  wavelength: number | null;
  npc: number | null;
  legend: { colour: string; name: string }[];
}

interface Page {
  id: string;
  title: string;
  credit: string;
  facts: { label: string; text: string }[];
  synthetic: boolean;
  width: number;
  height: number;
  levels: number;
  turn: number;
  mirror: boolean;
  layers: Layer[];
}

interface Window {
  publication: { title: string; program: string; manifest: boolean; pages: Page[] };
}

// What the address holds. Without a place, the whole page is shown.
interface View {
  page: string;
  layer: string;
  with: string;
  swipe: number;
  turn: number;
  mirror: boolean;
  place: { x: number; y: number; zoom: number } | null;
}

// The part of Leaflet that the viewer uses.
declare namespace L {
  interface Point { x: number; y: number }
  interface Map {
    options: { minZoom: number };
    createPane(name: string): HTMLElement;
    on(events: string, listener: () => void): void;
    getSize(): Point;
    getCenter(): { lat: number; lng: number };
    getZoom(): number;
    setZoom(zoom: number): void;
    setView(centre: [number, number], zoom: number, options: { animate: boolean }): void;
    containerPointToLayerPoint(point: [number, number]): Point;
  }
  interface GridLayer {
    createTile(at: Point & { z: number }, done: (error: null, tile: HTMLElement) => void): HTMLElement;
    addTo(map: Map): GridLayer;
    remove(): void;
  }
  const CRS: { Simple: unknown };
  function map(element: HTMLElement, options: object): Map;
  function gridLayer(options: object): GridLayer;
  function latLngBounds(corners: [number, number][]): unknown;
}
