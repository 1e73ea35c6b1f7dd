// The event log, newest first, a page at a time.
import { link, url } from '../core/api.js';
import { h } from '../core/dom.js';
import { fetched } from '../core/fetched.js';
import { dateTime } from '../core/format.js';
import { badge, buttons, heading, hint, rowText, whenLoaded } from '../parts/basics.js';

const PAGE_SIZE = 100;

function eventRow(event) {
  const href = event.position ? link('position', event.position) : event.zone && link('zone', event.zone);
  const kind = event.type.replace('_', ' ');
  const state = event.heat ?? event.state;
  return h('a', { class: 'row', 'data-key': event.id, href },
    rowText(event.message ?? kind, `${dateTime(event.time)} · ${kind}`),
    event.test && badge('test', 'test'),
    state && badge(state, state));
}

/**
 * @param {string} before The id that the page ends before; empty for the newest page, which stays current.
 * @returns {import('../main.js').View}
 */
export const eventsView = before => ({
  render: () => [
    heading('Events'),
    whenLoaded(fetched(url`events?before=${before || 'latest'}&limit=${PAGE_SIZE}`, before ? Infinity : 1), ({ events }) => [
      h('div', { class: 'card rows log' }, events.map(eventRow), events.length === 0 && hint('No events.')),
      buttons(
        before && h('a', { class: 'button', href: '#/events' }, 'Newest'),
        events.length === PAGE_SIZE && h('a', { class: 'button', href: link('events', events.at(-1).id) }, 'Older')),
    ]),
  ],
});
