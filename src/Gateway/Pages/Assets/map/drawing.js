// One level as the gateway drew it, with live state painted on.
import { parseSvg, patch, svg } from '../core/dom.js';
import { isHot, live } from '../core/live.js';
import { lookOfZone, PERSON, POSITION_LOOKS, ZONE_WORDS } from './states.js';

const HOLE = 'M-7-7 7 7M7-7-7 7';
const CROSSHAIR = 'M-8 0a8 8 0 1 0 16 0a8 8 0 1 0-16 0M-16 0H16M0-16V16';
const SYMBOL_PX = { least: 4, labelled: 7.5, most: 10 };

/** A symbol's radius, as a share of the gap between symbols. */
const SYMBOL_SHARE = 0.17;

/** Each fill has a texture of its own, on a tile of 10 screen pixels. */
const TEXTURES = {
  degraded: 'M2.5 2.5h.01M7.5 7.5h.01',
  blind: 'M-1 1 1-1M0 10 10 0M9 11 11 9',
  exempt: 'M-1 1 1-1M0 10 10 0M9 11 11 9',
  unknown: 'M0 5H10M5 0V10',
  warning: 'M5 0V10',
  alarm: 'M0 0 10 10M0 10 10 0',
};

const texture = ([name, d]) => svg('pattern', { id: `fill-${name}`, width: 10, height: 10, patternUnits: 'userSpaceOnUse' },
  svg('rect', { width: 10, height: 10 }), svg('path', { d }));

function set(element, name, value) {
  if (element.getAttribute(name) !== value) {
    element.setAttribute(name, value);
  }
}

/** The line under a room's name: what is wrong, or else its temperature, and a figure if somebody is there. */
function note(zone) {
  const look = lookOfZone(zone);
  const temperature = zone.temperature === null ? '' : `${Math.round(zone.temperature)}°`;
  const words = isHot(zone) ? `${zone.test ? 'Test' : zone.heat.toUpperCase()} ${temperature}`
    : look === 'ok' ? temperature : ZONE_WORDS[look];
  const figure = zone.occupied && svg('path', {
    class: 'person', d: PERSON, transform: `translate(${3.8 * words.length + 8} 0) scale(0.65)`,
  });
  return [svg('text', {}, words), figure];
}

export class Drawing {
  #marks = svg('g');
  #textures = Object.entries(TEXTURES).map(texture);
  #zoom;
  /** The numbers in the drawing's `data-` attributes: left, top, scale, symbol and gap. */
  #sheet;

  /** @param {string} text The level's SVG. */
  constructor(text) {
    this.element = parseSvg(text);
    this.element.append(svg('defs', {}, this.#textures), this.#marks);
    this.width = Number(this.element.getAttribute('width'));
    this.height = Number(this.element.getAttribute('height'));
    this.#sheet = Object.fromEntries(Object.entries(this.element.dataset).map(([name, value]) => [name, Number(value)]));
  }

  /** The zoom from which positions show their names. */
  get readableZoom() {
    return SYMBOL_PX.labelled / (SYMBOL_SHARE * this.#sheet.gap);
  }

  /** From the site's metres to drawing units. */
  place([x, y]) {
    const { left, top, scale } = this.#sheet;
    return { x: (x - left) * scale, y: (top - y) * scale };
  }

  /** From drawing units to the site's metres. */
  locate({ x, y }) {
    const { left, top, scale } = this.#sheet;
    return [left + x / scale, top - y / scale];
  }

  /** Names, symbols and textures keep a readable size on the screen at any zoom. */
  setView(viewBox, zoom) {
    set(this.element, 'viewBox', viewBox);
    if (zoom === this.#zoom) {
      return;
    }
    this.#zoom = zoom;
    for (const label of this.#all('[data-most-scale]')) {
      set(label, 'transform', `scale(${Math.min(Number(label.dataset.mostScale), 1 / zoom)})`);
    }
    const pixels = Math.min(Math.max(SYMBOL_SHARE * this.#sheet.gap * zoom, SYMBOL_PX.least), SYMBOL_PX.most);
    this.element.style.setProperty('--symbol', `${pixels / (this.#sheet.symbol * zoom)}`);
    this.element.style.setProperty('--zoom', zoom);
    this.element.classList.toggle('crowded', pixels < SYMBOL_PX.labelled - 0.01);
    this.#textures.forEach(pattern => set(pattern, 'patternTransform', `scale(${1 / zoom})`));
  }

  /** @param {Required<Pick<import('./live-map.js').MapOptions, 'look'>> & import('./live-map.js').MapOptions} options */
  paint({ look, zone: chosenZone, position: chosenPosition, holes = [], draft }) {
    for (const element of this.#all('[data-zone]')) {
      const zone = live.zones.get(element.dataset.zone);
      set(element, 'data-look', zone ? lookOfZone(zone) : 'unknown');
      element.classList.toggle('chosen', element.dataset.zone === chosenZone);
    }
    for (const element of this.#all('[data-note]')) {
      const zone = live.zones.get(element.dataset.note);
      patch(element, zone && note(zone));
    }
    for (const element of this.#all('[data-position]')) {
      const position = live.positions.get(element.dataset.position);
      const shown = position ? look(position) : 'unknown';
      set(element, 'data-look', shown);
      set(element.querySelector('path'), 'd', POSITION_LOOKS[shown].shape);
    }
    const chosen = live.positions.get(chosenPosition);
    patch(this.#marks,
      holes.map(at => this.#mark(at, svg('path', { class: 'hole', d: HOLE }))),
      chosen && this.#mark(chosen.at, svg('circle', { class: 'ring', r: 13 })),
      draft && this.#mark(draft, svg('path', { class: 'ring', d: CROSSHAIR })));
  }

  /** @returns {NodeListOf<SVGElement>} */
  #all(selector) {
    return this.element.querySelectorAll(selector);
  }

  #mark(at, shape) {
    const { x, y } = this.place(at);
    return svg('g', { transform: `translate(${x} ${y}) scale(${this.#sheet.symbol / 10})` },
      svg('g', { class: 'symbol' }, shape));
  }
}
