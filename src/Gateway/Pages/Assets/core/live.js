// The site's live state. Once it is older than the gateway vouches for, every view gets "unknown" in its place.
import { get, url } from './api.js';
import { redraw } from './redraw.js';
import { loadSession, session } from './session.js';

const POLL_MS = 2000;
const LEAST_GAP_MS = 200;
const EVENT_TYPES = ['position', 'coverage', 'heat', 'occupancy', 'fitting', 'plan', 'walk_test', 'work_order', 'fault'];
const UNKNOWN = { state: 'unknown', depth: null, covered: null, temperature: null, occupied: null, detect_within_s: null };

/** @typedef {{name: string, zones: string[], positions: string[], names: Record<string, string>}} Level */

export const live = {
  /** @type {{site: string, levels: Level[]} | null} */
  maps: null,
  /** @type {Map<string, string>} The names of the rooms that have one. */
  names: new Map(),
  /** @type {Map<string, any>} */
  zones: new Map(),
  /** @type {Map<string, any>} */
  positions: new Map(),
  status: { faults: [], alarms: [], plan_version: null },
  state: 'unknown',
  /** The gateway's own time at its last answer, in milliseconds; a phone's clock may differ. */
  now: 0,
  stale: true,
  /** Why it is stale. */
  trouble: '',
};

export const isHot = thing => thing.heat === 'alarm' || thing.heat === 'warning';
export const zoneName = id => live.names.get(id) ?? id;

let expiresAt = 0;
let stream = null;
/** @type {Function} Ends the wait for the next poll. */
let wake = () => {};

/** Heat that was last seen stays on show; nothing that reassures does. */
function markStale(trouble) {
  for (const thing of [...live.zones.values(), ...live.positions.values()]) {
    const heat = isHot(thing) ? thing.heat : 'unknown';
    Object.assign(thing, UNKNOWN, { heat });
  }
  Object.assign(live, { stale: true, state: 'unknown', trouble });
  redraw();
}

/** The wall clock is used because it runs on while a phone sleeps. */
function checkAge() {
  if (!live.stale && Date.now() > expiresAt) {
    markStale('The gateway has not answered in time.');
  }
}

async function load() {
  const asked = Date.now();
  const [coverage, { positions }, status] = await Promise.all([get(url`coverage`), get(url`positions`), get(url`status`)]);

  // A gateway that was away may have been restored to another plan of the same number.
  const maps = status.plan_version === live.status.plan_version && !live.stale ? live.maps : await get('maps');
  expiresAt = asked + 1000 * coverage.valid_for_s;
  Object.assign(live, {
    maps,
    status,
    names: new Map(maps.levels.flatMap(level => Object.entries(level.names))),
    zones: new Map(coverage.zones.map(zone => [zone.id, zone])),
    positions: new Map(positions.map(position => [position.id, position])),
    state: coverage.state,
    now: Date.parse(coverage.as_of),
    stale: false,
  });
  checkAge();
  redraw();
}

/** A hidden tab gives up its stream: each scanned label opens a tab, and a browser allows a host six connections. */
function keepStream(wanted) {
  if (stream && (!wanted || stream.readyState === EventSource.CLOSED)) {
    stream.close();
    stream = null;
  }
  if (wanted && !stream) {
    stream = new EventSource(url`events`);
    [...EVENT_TYPES, 'error'].forEach(type => stream.addEventListener(type, refresh));
  }
}

/** Asks for the state again without waiting for the next poll. */
export function refresh() {
  wake();
}

export async function connect() {
  const pause = ms => new Promise(resolve => setTimeout(resolve, ms));
  setInterval(checkAge, 500);
  document.addEventListener('visibilitychange', () => {
    checkAge();
    refresh();
  });
  for (;;) {
    const woken = new Promise(resolve => wake = resolve);
    const started = performance.now();
    try {
      if ((!session.role || live.stale) && !document.hidden) {
        await loadSession();
      }
      if (session.role && !document.hidden) {
        await load();
      }
    } catch (error) {
      markStale(error.message);
    }
    keepStream(Boolean(session.role) && !document.hidden && !live.stale);

    // A burst of events on a large site must leave the phone time to respond to its user.
    const gap = Math.min(POLL_MS, LEAST_GAP_MS + performance.now() - started);
    await Promise.all([pause(gap), Promise.race([woken, pause(POLL_MS)])]);
  }
}
