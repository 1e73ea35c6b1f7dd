// What surrounds every view: the top bar, the tabs, and the banners for a lost connection and for heat.
import { change } from '../core/actions.js';
import { url } from '../core/api.js';
import { h } from '../core/dom.js';
import { clock, count, degrees } from '../core/format.js';
import { isHot, live } from '../core/live.js';
import { canChange } from '../core/session.js';
import { byUrgency } from '../map/states.js';
import { badge, button, icon, zoneLink } from './basics.js';

const SITE_WORDS = { ok: 'All covered', degraded: 'Degraded', blind: 'Blind spots', unknown: 'Stale' };

/** A page with an icon has a tab of its own on a phone; the others are under "More". */
export const PAGES = [
  { page: '', name: 'Map', strokes: 'M3 6l6-2 6 2 6-2v14l-6 2-6-2-6 2zM9 4v14M15 6v14' },
  { page: 'commission', name: 'Commission', strokes: 'M3 12a9 9 0 1 0 18 0 9 9 0 1 0-18 0M12 8v8M8 12h8' },
  { page: 'walk-test', name: 'Walk test', strokes: 'M3 7l2 2 4-4M3 17l2 2 4-4M13 7h8M13 17h8' },
  { page: 'work-orders', name: 'Work orders', strokes: 'M8 5H5v16h14V5h-3M8 3h8v4H8zM9 12h6M9 16h4' },
  { page: 'events', name: 'Events', about: 'Everything that has changed, newest first' },
  { page: 'batteries', name: 'Batteries', about: 'When each zone runs short' },
  { page: 'plan', name: 'Plan', about: 'Upload a plan, or download it as built' },
  { page: 'handover', name: 'Handover', about: 'The printable report of the site as built' },
  { page: 'more', name: 'More', strokes: 'M4 6h16M4 12h16M4 18h16' },
];

export const topBar = ready => [
  h('img', { src: 'assets/icon.svg', alt: '', width: 28, height: 28 }),
  h('a', { class: 'site', href: '#/' }, ready ? live.maps.site : 'FieldKit'),
  ready && badge(live.state, SITE_WORDS[live.state]),
];

export function tabs(current) {
  const shown = current === 'position' || current === 'zone' ? '' : current;
  return PAGES.map(({ page, name, strokes }) =>
    h('a', { href: `#/${page}`, class: !strokes && 'wide-only', 'aria-current': page === shown && 'page' },
      strokes && icon(strokes), name));
}

const acknowledgeButton = zone => zone.heat === 'alarm' && !zone.acknowledged && canChange()
  && button('Acknowledge', () => change('Acknowledged. The alarm holds until it has cooled.',
    'POST', url`coverage/zones/${zone.id}/acknowledge`));

function heatBanner([zone, ...others]) {
  const title = `${zone.test ? 'Test: heat' : 'Heat'} ${zone.heat}`;
  return h('div', { class: 'banner', 'data-look': zone.test ? 'test' : zone.heat, 'data-key': `heat ${zone.id}` },
    h('span', {}, h('strong', {}, title), ' in ', zoneLink(zone.id),
      zone.temperature !== null && `, ${degrees(zone.temperature)}`,
      zone.acknowledged && ' (acknowledged)',
      others.length > 0 && [', and heat in ', h('a', { href: '#/' }, count(others.length, 'more zone'))]),
    acknowledgeButton(zone));
}

export function banners() {
  const hot = byUrgency([...live.zones.values()].filter(isHot));
  return [
    live.stale && h('div', { class: 'banner', 'data-look': 'stale', 'data-key': 'stale' }, h('span', {},
      h('strong', {}, 'Stale: coverage is unknown. '), `${live.trouble} Last heard at ${clock(live.now)}. Trying again…`)),
    hot.length > 0 && heatBanner(hot),
  ];
}
