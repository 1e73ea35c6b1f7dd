// The printable record of the site as built. It is taken once, so that what is signed is what was read.
import { get, url } from '../core/api.js';
import { h, parseSvg } from '../core/dom.js';
import { fetched } from '../core/fetched.js';
import { dateTime, duration, percent, point, share, signal, text } from '../core/format.js';
import { isHot, live, zoneName } from '../core/live.js';
import { isFitted, isWorking, POSITION_LOOKS, stateOfPosition, stateOfZone, ZONE_WORDS } from '../map/states.js';
import { badge, button, card, heading, hint, notice, table, whenLoaded } from '../parts/basics.js';

const MOST_NAMED = 8;

async function takeRecord() {
  const [coverage, { positions }, status, { work_orders: orders }, maps] =
    await Promise.all([url`coverage`, url`positions`, url`status`, url`work-orders`, 'maps'].map(get));
  const drawings = [];
  for (const index of maps.levels.keys()) {
    drawings.push(parseSvg(await get(`maps/${index}.svg`)));
  }
  return report({ coverage, positions, status, orders, maps, drawings });
}

/** Each condition of a sign-off, with the names of whatever fails it. */
function checks({ coverage, positions: all, status, orders }) {
  const positions = all.filter(position => !position.failed);
  const short = coverage.zones.filter(zone => zone.k > 0 && zone.state !== 'ok');
  const ids = things => things.map(thing => thing.id);
  return [
    ['Every zone is proven to have k awake sensors', coverage.zones.length === 0 ? ['There is no plan'] : ids(short)],
    ['Every position has a node', ids(positions.filter(position => !isFitted(position)))],
    ['Every fitted node is working', ids(positions.filter(position => isFitted(position) && !isWorking(position)))],
    ['Every sensor has answered a walk test', ids(positions.filter(({ role, tested_at }) => role === 'sensor' && !tested_at))],
    ['No heat warning or alarm stands', ids(coverage.zones.filter(isHot))],
    ['No work order is open', orders.filter(order => order.state === 'open').map(order => `order ${order.id}`)],
    ['The gateway has no fault', status.faults.map(fault => fault.message)],
  ];
}

function checksCard(record) {
  const results = checks(record);
  const names = failing => failing.slice(0, MOST_NAMED).join(', ')
    + (failing.length > MOST_NAMED ? ` and ${failing.length - MOST_NAMED} more` : '');
  return card('Checks',
    results.every(([, failing]) => failing.length === 0)
      ? h('p', {}, h('strong', {}, 'Ready to sign: every check passes.'))
      : notice('Not ready to sign: see the exceptions below.'),
    table(['Check', 'Result', 'Exceptions'], results.map(([name, failing]) =>
      [name, failing.length === 0 ? badge('ok', 'Pass') : badge('blind', 'Fail'), names(failing)])));
}

function levelSection(level, drawing, { coverage, positions }) {
  const on = (things, ids) => things.filter(thing => ids.has(thing.id));
  return h('section', { class: 'card sheet' }, h('h2', {}, level.name), drawing,
    table(['Zone', 'State', 'k', 'Depth', 'Covered', 'Failure noticed in'], on(coverage.zones, new Set(level.zones)).map(zone => [
      zoneName(zone.id), ZONE_WORDS[stateOfZone(zone)], zone.k, zone.depth, zone.k > 0 ? share(zone.covered) : '–',
      duration(zone.detect_within_s),
    ])),
    table(['Position', 'x, y, z', 'Node', 'State', 'Battery', 'Signal', 'Walk test'],
      on(positions, new Set(level.positions)).map(position => [
        position.id, point(position.at), [text(isFitted(position) ? position.node : null), position.warnings.map(w => hint(w))],
        POSITION_LOOKS[stateOfPosition(position)].word, percent(position.battery), signal(position.rssi),
        dateTime(position.tested_at),
      ])));
}

function report(record) {
  const { maps, status, coverage, drawings } = record;
  const line = label => h('div', { class: 'signature' }, label);
  return h('article', { 'data-key': 'report' },
    heading(`Handover: ${maps.site}`,
      `As built at ${dateTime(coverage.as_of)}. Plan version ${status.plan_version}, FieldKit ${status.version}.`,
      button('Print', () => print(), { class: 'primary' })),
    checksCard(record),
    card('Signatures',
      h('div', { class: 'columns' }, ['Installed by', 'Accepted by', 'Date'].map(line)),
      hint('FieldKit is not a certified fire alarm, and does not take the place of one.')),
    maps.levels.map((level, index) => levelSection(level, drawings[index], record)));
}

/** @returns {import('../main.js').View} */
export const handoverView = () => ({
  render: () => whenLoaded(fetched(`handover ${live.status.plan_version}`, Infinity, takeRecord), element => element),
});
