// What the batteries will do at the present drain.
import { url } from '../core/api.js';
import { h } from '../core/dom.js';
import { fetched } from '../core/fetched.js';
import { date, duration, percent, secondsUntil } from '../core/format.js';
import { card, heading, hint, positionLink, table, whenLoaded, zoneLink } from '../parts/basics.js';

const when = time => {
  const seconds = secondsUntil(time);
  return [date(time), h('small', {}, seconds > 0 ? `in ${duration(seconds)}` : 'already')];
};

/** @returns {import('../main.js').View} */
export const batteriesView = () => ({
  render: () => [
    heading('Batteries', 'At the present drain, the soonest first.'),
    whenLoaded(fetched(url`batteries`, 10), ({ zones, positions }) => {
      const ending = zones.filter(zone => zone.below_k_at);
      return [
        card('Zones', ending.length === 0
          ? hint('No zone is forecast to fall below k for lack of battery.')
          : table(['Zone', 'Falls below k'], ending.map(zone => [zoneLink(zone.id), when(zone.below_k_at)]))),
        card('Positions', positions.length === 0
          ? hint('No fitted position is known to run on a battery.')
          : table(['Position', 'Battery', 'Empty'], positions.map(({ id, battery, empty_at }) =>
            [positionLink(id), percent(battery), empty_at ? when(empty_at) : '–']))),
      ];
    }),
  ],
});
