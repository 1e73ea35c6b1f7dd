// The map beside the views: which level it shows, its controls, and what a tap does.
import { get, link } from '../core/api.js';
import { h, patch } from '../core/dom.js';
import { live } from '../core/live.js';
import { redraw } from '../core/redraw.js';
import { icon } from '../parts/basics.js';
import { Drawing } from './drawing.js';
import { PanZoom } from './pan-zoom.js';
import { lookOfPosition, needsAttention } from './states.js';

/**
 * @typedef {object} MapOptions
 * @property {string} [position] The position to ring and bring into view.
 * @property {string} [zone] The zone to outline.
 * @property {number[][]} [holes] Points to cross.
 * @property {number[]} [draft] Where a position is about to be moved.
 * @property {(position: any) => string} [look] Chooses each position's symbol.
 * @property {(at: number[]) => void} [onPoint] Takes taps, in the site's metres, in place of opening what was tapped.
 */

const FINGER_PX = 18;
const RETRY_MS = 2000;

const canvas = document.getElementById('map-canvas');
const panZoom = new PanZoom(canvas, viewBox => drawing?.setView(viewBox, panZoom.zoom), tap);

/** @type {Drawing | null} */
let drawing = null;
/** @type {MapOptions} */
let options = {};
let levelIndex = 0;
/** The level whose drawing was last asked for; a new plan brings new level objects. */
let requested = null;
let followed = '';
let revealed = '';

/** @returns {import('../core/live.js').Level} */
export const currentLevel = () => live.maps.levels[levelIndex];

export function chooseLevel(index) {
  levelIndex = index;
  redraw();
}

function tap(at, event) {
  if (!drawing) {
    return;
  }
  if (options.onPoint) {
    options.onPoint(drawing.locate(at));
    return;
  }
  const [nearest] = currentLevel().positions.filter(id => live.positions.has(id))
    .map(id => ({ id, ...drawing.place(live.positions.get(id).at) }))
    .map(({ id, x, y }) => ({ id, pixels: Math.hypot(x - at.x, y - at.y) * panZoom.zoom }))
    .sort((a, b) => a.pixels - b.pixels);
  const zone = document.elementsFromPoint(event.clientX, event.clientY).find(element => element.hasAttribute('data-zone'));
  if (nearest?.pixels < FINGER_PX) {
    location.hash = link('position', nearest.id);
  } else if (zone) {
    location.hash = link('zone', zone.getAttribute('data-zone'));
  }
}

/** Goes to the level of a newly chosen position or zone, once, so that the user can still leave it. */
function follow() {
  const levels = live.maps.levels;
  const index = levels.findIndex(level => level.positions.includes(options.position) || level.zones.includes(options.zone));
  const choice = JSON.stringify([options.position, options.zone, index]);
  if (choice !== followed && index >= 0) {
    levelIndex = index;
  }
  followed = choice;
  levelIndex = Math.min(levelIndex, levels.length - 1);
  return index === levelIndex;
}

async function load() {
  const level = currentLevel();
  if (level === requested) {
    return;
  }
  requested = level;
  drawing = null;
  canvas.setAttribute('aria-busy', 'true');
  const text = await get(`maps/${levelIndex}.svg`).catch(() => null);
  if (level !== requested) {
    return;
  }
  if (text === null) {
    canvas.replaceChildren();
    setTimeout(() => requested = drawing && requested, RETRY_MS);
    return;
  }
  drawing = new Drawing(text);
  canvas.replaceChildren(drawing.element);
  canvas.removeAttribute('aria-busy');
  panZoom.show(drawing.width, drawing.height);
  redraw();
}

function controls() {
  const levels = live.maps.levels;
  const option = (level, index) => {
    const troubled = level.zones.filter(id => live.zones.has(id) && needsAttention(live.zones.get(id))).length;
    return h('option', { value: index, selected: index === levelIndex }, level.name, troubled > 0 && ` · ${troubled} to check`);
  };
  const button = (label, sign, onclick) => h('button', { type: 'button', 'aria-label': label, title: label, onclick }, sign);
  return [
    levels.length > 1 && h('select', { 'aria-label': 'Level', onchange: event => chooseLevel(Number(event.target.value)) },
      levels.map(option)),
    h('div', { class: 'zoom' },
      button('Zoom out', icon('M5 12h14'), () => panZoom.zoomBy(1 / 1.6)),
      button('Zoom in', icon('M5 12h14M12 5v14'), () => panZoom.zoomBy(1.6)),
      button('Show the whole level', icon('M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5'), () => panZoom.fit())),
  ];
}

/** @param {MapOptions} wanted */
export function showMap(wanted) {
  options = wanted;
  const choiceIsHere = follow();
  load();
  patch(document.getElementById('map-controls'), controls());
  if (!drawing) {
    return;
  }
  drawing.paint({ look: options.look ?? lookOfPosition, ...choiceIsHere && options });
  if (revealed !== followed && choiceIsHere && live.positions.has(options.position)) {
    panZoom.reveal(drawing.place(live.positions.get(options.position).at), drawing.readableZoom);
  } else if (options.position === undefined) {
    panZoom.endReveal();
  }
  revealed = followed;
}
