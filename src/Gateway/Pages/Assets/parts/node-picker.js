// The nodes that have been heard but fitted nowhere. The one being warmed by hand comes first.
import { url } from '../core/api.js';
import { h } from '../core/dom.js';
import { fetched } from '../core/fetched.js';
import { ago, degrees, duration, percent, signal } from '../core/format.js';
import { redraw } from '../core/redraw.js';
import { badge, button, buttons, field, hint, list, notice, rowText, whenLoaded } from './basics.js';

const UNITS = { C: 'Celsius', F: 'Fahrenheit', K: 'Kelvin' };
const SEARCH_FROM_NODES = 8;

function details(node) {
  return [
    node.temperature !== null && degrees(node.temperature),
    node.rssi !== null && signal(node.rssi),
    node.link_quality !== null && `link ${node.link_quality}`,
    node.battery !== null && `battery ${percent(node.battery)}`,
    node.last_seen !== null && ago(node.last_seen),
  ].filter(Boolean).map(part => part.replaceAll(' ', '\u00a0')).join(' · ');
}

/**
 * Choosing and fitting are two taps, because the list may reorder under a finger.
 * @param {(node: any) => boolean} suits
 * @param {(fitting: {node: string, unit?: string}) => void} fit
 */
export function nodePicker(suits, fit) {
  const state = { chosen: null, unit: 'C', search: '' };
  const set = values => {
    Object.assign(state, values);
    redraw();
  };

  const confirmation = node => h('div', { class: 'confirmation' },
    !node.presence_only && hint(`If it dies, the gateway notices within ${duration(node.detect_within_s)}.`),
    node.warnings.map(warning => notice(warning)),
    node.unit_unknown && field('It sends bare numbers. They are in',
      h('select', { onchange: event => set({ unit: event.target.value }) },
        Object.entries(UNITS).map(([unit, name]) => h('option', { value: unit, selected: unit === state.unit }, name)))),
    buttons(button(`Fit ${node.id} here`, () => fit({ node: node.id, unit: node.unit_unknown ? state.unit : undefined }),
      { class: 'primary' })));

  const row = node => h('div', { 'data-key': node.id },
    h('button', {
      type: 'button', class: 'row node', 'aria-pressed': String(node.id === state.chosen),
      onclick: () => set({ chosen: node.id }),
    },
    rowText(node.id, details(node)),
    node.rise > 0 && badge('warning', `▲ ${node.rise.toFixed(1)}°`),
    node.warnings.length > 0 && badge('degraded', 'Check'),
    node.state === 'lost' && badge('blind', 'Lost')),
    node.id === state.chosen && confirmation(node));

  return () => whenLoaded(fetched(url`nodes`), ({ nodes }) => {
    const free = nodes.filter(node => node.position === null && node.room === null && suits(node));
    const shown = free.filter(node => node.id.toLowerCase().includes(state.search)).sort((a, b) => b.rise - a.rise);
    return [
      (free.length >= SEARCH_FROM_NODES || state.search !== '') && h('input', {
        type: 'search', 'data-key': 'search', placeholder: 'Find a node', 'aria-label': 'Find a node',
        oninput: event => set({ search: event.target.value.trim().toLowerCase() }),
      }),
      free.length === 0 ? hint('No unfitted node has been heard. Power one on and it appears here.') : list(shown, row),
    ];
  });
}
