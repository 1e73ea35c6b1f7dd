// What to replace or add where the living sensors no longer give k + spare.
import { change } from '../core/actions.js';
import { url } from '../core/api.js';
import { h } from '../core/dom.js';
import { fetched } from '../core/fetched.js';
import { count, dateTime, point } from '../core/format.js';
import { live, zoneName } from '../core/live.js';
import { canChange } from '../core/session.js';
import { button, buttons, card, commas, heading, hint, positionLink, table, whenLoaded, zoneLink } from '../parts/basics.js';

function accept(order) {
  const question = `Add ${count(order.add.length, 'position')} to the plan, in place of the failed ones?`;
  return confirm(question) && change('They are in the plan. Now fit their nodes.', 'POST', url`work-orders/${order.id}/accept`);
}

function openOrder(order) {
  const restored = new Map(Object.entries(order.restores));
  const restores = id => commas((restored.get(id) ?? []).map(zoneLink));
  return card(`Work order ${order.id}`,
    hint(`Open since ${dateTime(order.opened)}, for `, commas(order.zones.map(zoneLink)), '.'),
    order.replace.length > 0 && [
      h('h3', {}, 'Replace these nodes'),
      table(['Position', 'Node', 'Restores'],
        order.replace.map(id => [positionLink(id), live.positions.get(id)?.node, restores(id)])),
    ],
    order.add.length > 0 && [
      h('h3', {}, `${order.replace.length > 0 ? 'Or add' : 'Add'} these positions, at a cost of ${order.cost}`),
      table(['Position', 'Place', 'Restores'], order.add.map(added =>
        [added.id, [added.room && `${zoneName(added.room)}: `, point(added.at)], restores(added.id)])),
      canChange() && buttons(button('Accept into the plan', () => accept(order))),
    ],
    order.fit.length > 0 && [h('h3', {}, 'Fit nodes here'), h('p', {}, commas(order.fit.map(positionLink)))]);
}

/** @returns {import('../main.js').View} */
export const workOrdersView = () => ({
  render: () => [
    heading('Work orders', 'An order closes itself once coverage has held for three reports.'),
    whenLoaded(fetched(url`work-orders`), ({ work_orders: orders }) => {
      const open = orders.filter(order => order.state === 'open');
      const done = orders.filter(order => order.state === 'done').reverse();
      return [
        open.length > 0 ? open.map(openOrder) : card('Open', hint('No work order is open.')),
        done.length > 0 && card('Done', table(['Order', 'Zones', 'Opened', 'Closed'],
          done.map(order => [order.id, commas(order.zones.map(zoneLink)), dateTime(order.opened), dateTime(order.closed)]))),
      ];
    }),
  ],
});
