// One position, which is also what its QR label opens: fit, swap or remove its node, correct its place, see its history.
import { change } from '../core/actions.js';
import { link, url } from '../core/api.js';
import { h } from '../core/dom.js';
import { ago, dateTime, degrees, duration, percent, point, signal } from '../core/format.js';
import { live, zoneName } from '../core/live.js';
import { redraw } from '../core/redraw.js';
import { canChange, session } from '../core/session.js';
import { isFitted, isToFit, isWorking, lookOfPosition, POSITION_LOOKS } from '../map/states.js';
import { badge, button, buttons, card, facts, heading, hint, notice, zoneRow } from '../parts/basics.js';
import { historyCard } from '../parts/history.js';
import { nodePicker } from '../parts/node-picker.js';
import { placeForm } from '../parts/place-form.js';

const nodeFacts = position => facts([
  ['Node', position.node],
  ['Last heard', ago(position.last_seen)],
  [position.state === 'awake' ? 'Temperature' : 'Last temperature', degrees(position.temperature)],
  ['Signal', signal(position.rssi)],
  ['Battery', percent(position.battery)],
  ['Failure noticed in', duration(position.detect_within_s)],
  ['Can sleep', position.can_sleep ? (position.duty_pending ? 'yes, order pending' : 'yes') : 'no'],
  ['Walk test', position.tested_at ? dateTime(position.tested_at) : 'not yet'],
]);

function nextToFit(position) {
  const distance = other => Math.hypot(...other.at.map((metres, axis) => metres - position.at[axis]));
  const level = live.maps.levels.find(({ positions }) => positions.includes(position.id));
  const [next] = (level?.positions ?? []).map(id => live.positions.get(id))
    .filter(other => other && other.id !== position.id && isToFit(other))
    .sort((a, b) => Number(b.room === position.room) - Number(a.room === position.room) || distance(a) - distance(b));
  return next && h('a', { class: 'button', href: link('position', next.id) }, `Next to fit: ${next.id}`);
}

function demoCard(id) {
  const control = (label, action, done, attributes) =>
    button(label, () => change(done, 'POST', url`demo/positions/${id}/${action}`), attributes);
  return card('Demo', buttons(
    control('Fail this node', 'fail', 'The node has died.', { class: 'danger' }),
    control('Repair it', 'repair', 'The node is back.'),
    control('Warm it by hand', 'warm', 'A hand is on the node.')));
}

/** @returns {import('../main.js').View} */
export function positionView(id) {
  const state = { swapping: false, justFitted: false, placing: null };
  const set = values => {
    Object.assign(state, values);
    redraw();
  };
  const history = historyCard(id);
  const picker = nodePicker(node => !node.presence_only, async fitting => {
    if (await change(`Fitted ${fitting.node}.`, 'PUT', url`positions/${id}/node`, fitting)) {
      set({ swapping: false, justFitted: true });
    }
  });

  const remove = position => confirm(`Remove ${position.node} from ${id}? Its history stays with the position.`)
    && change(`Removed ${position.node}.`, 'DELETE', url`positions/${id}/node`);
  const giveUp = () => confirm(`Give up ${id}? Work orders will then offer new positions in its place.`)
    && change(`Gave up ${id}.`, 'POST', url`positions/${id}/give-up`);

  const nodeCard = position => card('Node', nodeFacts(position), canChange() && buttons(
    state.justFitted && nextToFit(position),
    button('Swap node', () => set({ swapping: true }), { class: !isWorking(position) && 'primary' }),
    button('Remove', () => remove(position)),
    !isWorking(position) && !position.failed && button('Give up position', giveUp)));

  const fitCard = () => card(state.swapping ? 'Swap the node' : 'Fit a node',
    hint('Warm the node in your hand and it moves to the top.', state.swapping && ' The history stays with the position.'),
    picker(),
    state.swapping && buttons(button('Cancel', () => set({ swapping: false }))));

  const placeCard = position => card('Place',
    live.zones.has(position.room) && zoneRow(live.zones.get(position.room)),
    facts([['x, y, z', point(position.at)], ['Device', position.sensor ?? position.role]]),
    canChange() && buttons(
      button('Correct the place', () => set({ placing: placeForm(position, () => set({ placing: null })) }))));

  return {
    map: () => ({ position: id, ...state.placing?.map() }),
    render() {
      const position = live.positions.get(id);
      if (!position) {
        return notice(`The plan has no position "${id}".`);
      }
      const look = lookOfPosition(position);
      const isFitting = canChange() && (state.swapping || !isFitted(position));
      return [
        heading(id, position.room && zoneName(position.room), badge(look, POSITION_LOOKS[look].word)),
        h('div', {}, [position.fault, ...position.warnings].filter(Boolean).map(warning => notice(warning))),
        state.placing?.render() ?? [
          session.demo && demoCard(id),
          isFitting ? fitCard() : isFitted(position) && nodeCard(position),
          placeCard(position),
          history(),
        ],
      ];
    },
  };
}
