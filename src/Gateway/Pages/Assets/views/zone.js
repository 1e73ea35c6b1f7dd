// One zone: its coverage and heat, its holes on the map, its positions, and its presence sensors.
import { change } from '../core/actions.js';
import { url } from '../core/api.js';
import { h } from '../core/dom.js';
import { fetched } from '../core/fetched.js';
import { dateTime, degrees, duration, share, text } from '../core/format.js';
import { isHot, live, zoneName } from '../core/live.js';
import { canChange, session } from '../core/session.js';
import { lookOfZone, ZONE_WORDS } from '../map/states.js';
import { badge, button, buttons, card, facts, heading, hint, list, notice, positionRow, rowText } from '../parts/basics.js';
import { nodePicker } from '../parts/node-picker.js';

/** The last reading of a silent sensor says nothing about the room now. */
const presentTemperature = position => degrees(position.state === 'awake' ? position.temperature : null);

function alarmNotice(alarm) {
  const waitsFor = [!alarm.cooled && 'cooled', !alarm.acknowledged && 'been acknowledged'].filter(Boolean).join(' and ');
  return notice(`Alarm at ${alarm.position} since ${dateTime(alarm.since)}: ${alarm.cause}. `,
    `Peak ${degrees(alarm.peak)}. It holds until it has ${waitsFor}.`);
}

function presenceCard(id, picker) {
  const nodes = fetched(url`nodes`).value?.nodes.filter(node => node.presence_only && node.position === null) ?? [];
  const fitted = nodes.filter(node => node.room === id);
  const canFit = canChange() && nodes.some(node => node.room === null);
  const remove = node => change(`Removed ${node.id}.`, 'DELETE', url`rooms/${id}/node?node=${node.id}`);
  return (canFit || fitted.length > 0) && card('Presence sensors',
    hint('They give occupancy, never coverage.'),
    list(fitted, node => h('div', { class: 'row', 'data-key': node.id },
      rowText(node.id, 'Fitted here'), canChange() && button('Remove', () => remove(node)))),
    canFit && picker());
}

const demoCard = id => card('Demo', buttons(
  button('Start a fire', () => change('A fire has started.', 'POST', url`demo/zones/${id}/fire`), { class: 'danger' }),
  button('Put it out', () => change('The fire is out.', 'DELETE', url`demo/zones/${id}/fire`))));

/** @returns {import('../main.js').View} */
export function zoneView(id) {
  const picker = nodePicker(node => node.presence_only,
    ({ node }) => change(`Fitted ${node}.`, 'PUT', url`rooms/${id}/node`, { node }));
  const isShort = () => ['blind', 'degraded'].includes(live.zones.get(id)?.state);
  const holes = () => isShort() && fetched(url`coverage/zones/${id}/holes`).value?.holes || [];
  return {
    map: () => ({ zone: id, holes: holes() }),
    render() {
      const zone = live.zones.get(id);
      if (!zone) {
        return notice(`The plan has no zone "${id}".`);
      }
      const look = lookOfZone(zone);
      const positions = [...live.positions.values()].filter(position => position.room === id);
      return [
        heading(zoneName(id), zoneName(id) !== id && id, badge(look, ZONE_WORDS[look])),
        live.status.alarms.filter(alarm => alarm.zones.includes(id)).map(alarmNotice),
        card('Now', facts([
          ['Depth', `${text(zone.depth)}, needs ${zone.k}`],
          zone.k > 0 && ['Covered', share(zone.covered)],
          ['Heat', isHot(zone) ? badge(zone.heat, zone.heat) : zone.heat],
          ['Hottest', degrees(zone.temperature)],
          ['Occupied', zone.occupied === null ? 'unknown' : zone.occupied ? 'yes' : 'no'],
          ['Failure noticed in', duration(zone.detect_within_s)],
        ]), holes().length > 0 && hint('Each cross on the map is in a hole.')),
        session.demo && demoCard(id),
        positions.length > 0
          && card('Positions', list(positions, position => positionRow(position, undefined, presentTemperature(position)))),
        presenceCard(id, picker),
      ];
    },
  };
}
