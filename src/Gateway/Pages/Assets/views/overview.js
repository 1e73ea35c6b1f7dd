// Beside the map: the site in figures, what needs attention, and the key.
import { h, svg } from '../core/dom.js';
import { count } from '../core/format.js';
import { isHot, live } from '../core/live.js';
import { session } from '../core/session.js';
import { byUrgency, needsAttention, PERSON, POSITION_LOOKS, ZONE_WORDS } from '../map/states.js';
import { buttons, card, hint, list, notice, positionRow, swatch, symbol, zoneRow } from '../parts/basics.js';

const FAILED = ['lost', 'faulty', 'stale'];

function figures(zones, positions) {
  const needed = zones.filter(zone => zone.k > 0);
  const having = (things, ...states) => live.stale ? '–' : things.filter(thing => states.includes(thing.state)).length;
  const figure = (value, name) => h('div', {}, h('strong', {}, value), h('small', {}, name));
  return h('div', { class: 'figures' },
    figure(`${having(needed, 'ok')}/${needed.length}`, 'zones covered'),
    figure(having(positions, 'awake'), 'awake'),
    figure(having(positions, 'asleep'), 'asleep'),
    figure(having(positions, ...FAILED), 'failed'));
}

function attention(zones, positions) {
  const troubled = byUrgency(zones.filter(needsAttention));
  const failed = positions.filter(position => FAILED.includes(position.state) || isHot(position));
  const unseen = positions.filter(position => position.state === 'unseen').length;
  const allWell = troubled.length + failed.length + unseen + live.status.faults.length === 0;
  return card('Needs attention',
    live.status.faults.map(fault => notice(fault.message)),
    list(troubled, zoneRow),
    list(failed, positionRow),
    unseen > 0 && hint(h('a', { href: '#/commission' }, `${count(unseen, 'position')} not fitted or not heard yet`)),
    allWell && hint(live.stale ? 'Not known while the connection is down.' : 'Nothing. Every zone has the sensors it needs.'));
}

function key() {
  const entry = (sign, word) => h('span', {}, sign, word);
  const person = svg('svg', { class: 'icon', viewBox: '-14 -14 28 28' }, svg('path', { class: 'person', d: PERSON }));
  return card('Key',
    h('div', { class: 'key' }, Object.entries(ZONE_WORDS).reverse().map(([look, word]) => entry(swatch(look), word)),
      entry(person, 'Occupied')),
    h('div', { class: 'key' }, Object.entries(POSITION_LOOKS).filter(([look]) => look !== 'tested' && look !== 'unknown')
      .map(([look, { word }]) => entry(symbol(look), word))));
}

/** @returns {import('../main.js').View} */
export const overviewView = () => ({
  map: () => ({}),
  render() {
    const zones = [...live.zones.values()];
    const positions = [...live.positions.values()].filter(position => !position.failed);
    if (zones.length === 0) {
      return card('No plan yet', hint('This gateway watches nothing until it has a plan.'),
        buttons(h('a', { class: 'button', href: '#/plan' }, 'Upload a plan')));
    }
    return [
      figures(zones, positions),
      attention(zones, positions),
      session.demo && card('Try it', hint('Tap a sensor to fail it, or a room to start a fire, and watch the gateway respond.')),
      key(),
    ];
  },
});
