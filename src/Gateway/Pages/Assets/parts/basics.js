// The small pieces that views are made of.
import { link } from '../core/api.js';
import { h, svg } from '../core/dom.js';
import { zoneName } from '../core/live.js';
import { lookOfPosition, lookOfZone, POSITION_LOOKS, ZONE_WORDS } from '../map/states.js';

/** A longer list is cut, and says so; the map and the search box reach the rest. */
const MOST_ROWS = 60;

export const card = (title, ...content) => h('section', { class: 'card', 'data-key': title }, h('h2', {}, title), content);
export const hint = (...content) => h('p', { class: 'hint' }, content);
export const notice = (...content) => h('p', { class: 'notice' }, content);
export const buttons = (...content) => h('div', { class: 'buttons' }, content);
export const badge = (look, word) => h('span', { class: 'badge', 'data-look': look }, word);
export const swatch = look => h('span', { class: 'swatch', 'data-look': look });
export const zoneLink = id => h('a', { href: link('zone', id) }, zoneName(id));
export const positionLink = id => h('a', { href: link('position', id) }, id);
export const commas = parts => parts.map((part, index) => [index > 0 && ', ', part]);

export const heading = (title, subtitle, ...aside) =>
  h('div', { class: 'heading' }, h('div', {}, h('h1', {}, title), subtitle && hint(subtitle)), aside);

export const button = (label, onclick, attributes = {}) =>
  h('button', { type: 'button', 'data-key': label, onclick, ...attributes }, label);

export const form = (onSubmit, ...content) => h('form', {
  onsubmit: event => {
    event.preventDefault();
    onSubmit(new FormData(event.target));
  },
}, content);

export const field = (label, control) => h('label', { class: 'field' }, h('span', {}, label), control);

/** @param {string} d The strokes of a pictogram, on a square of 24. */
export const icon = d => svg('svg', { class: 'pictogram', viewBox: '0 0 24 24', 'aria-hidden': 'true' }, svg('path', { d }));

export const symbol = look => svg('svg', { class: 'icon', viewBox: '-14 -14 28 28', 'data-look': look, 'aria-hidden': 'true' },
  svg('path', { d: POSITION_LOOKS[look].shape }));

/** @param {[string, import('../core/dom.js').Content][]} pairs A false entry is left out. */
export const facts = pairs => h('dl', { class: 'facts' },
  pairs.filter(Boolean).map(([name, value]) => h('div', {}, h('dt', {}, name), h('dd', {}, value))));

export const table = (headings, rows) => h('div', { class: 'table' }, h('table', {},
  h('thead', {}, h('tr', {}, headings.map(name => h('th', {}, name)))),
  h('tbody', {}, rows.map(cells => h('tr', {}, cells.map(cell => h('td', {}, cell)))))));

export const progress = (done, all) => h('progress', { value: done, max: Math.max(1, all) });

export const rowText = (title, detail) => h('span', { class: 'text' }, h('strong', {}, title), h('small', {}, detail));

export const list = (items, row) => [
  h('div', { class: 'rows' }, items.slice(0, MOST_ROWS).map(item => row(item))),
  items.length > MOST_ROWS && hint(`And ${items.length - MOST_ROWS} more.`),
];

export function positionRow(position, look = lookOfPosition(position), aside = '') {
  const detail = [POSITION_LOOKS[look].word, position.room && zoneName(position.room)].filter(Boolean).join(' · ');
  return h('a', { class: 'row', 'data-key': position.id, href: link('position', position.id) },
    symbol(look), rowText(position.id, detail), h('span', {}, aside));
}

export function zoneRow(zone) {
  const look = lookOfZone(zone);
  return h('a', { class: 'row', 'data-key': zone.id, href: link('zone', zone.id) },
    swatch(look), rowText(zoneName(zone.id), `Depth ${zone.depth ?? '?'}, needs ${zone.k}`), badge(look, ZONE_WORDS[look]));
}

/**
 * What stands in for fetched data until it is there.
 * @param {{value?: any, error?: Error}} fetched
 * @param {(value: any) => import('../core/dom.js').Content} render
 */
export const whenLoaded = ({ value, error }, render) =>
  error ? notice(error.message) : value === undefined ? hint('Loading…') : render(value);
