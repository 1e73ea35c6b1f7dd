// The word and the shape of each state. No state differs from another by colour alone.
import { isHot, live } from '../core/live.js';

const DISC = 'M-9 0a9 9 0 1 0 18 0a9 9 0 1 0-18 0Z';
const FLAME = 'M1-13C2-6 10-4 10 4A10 9 0 0 1-10 4C-10 0-8-3-5-6C-5-3-4-2-3-1C-3-6-2-10 1-13Z';

export const PERSON = 'M-4-6a4 4 0 1 0 8 0a4 4 0 1 0-8 0ZM-8 9C-8-3 8-3 8 9Z';

/** Shapes are about 10 units in radius. */
export const POSITION_LOOKS = {
  awake: { word: 'Awake', shape: DISC },
  relay: { word: 'Relay awake', shape: 'M0-11 11 0 0 11-11 0Z' },
  asleep: { word: 'Asleep', shape: 'M0-10A10 10 0 1 0 10 1A7.5 7.5 0 0 1 0-10Z' },
  unfitted: { word: 'To fit', shape: `${DISC}M-4.5 0h9M0-4.5v9` },
  unseen: { word: 'Not heard yet', shape: DISC },
  stale: { word: 'Reading too old', shape: `${DISC}M0-5V0L4 3M0 0V-5` },
  faulty: { word: 'Faulty', shape: 'M0-11 12 10H-12ZM0-3V3M0 6V7' },
  lost: { word: 'Lost', shape: 'M-10-10H10V10H-10ZM-5-5 5 5M5-5-5 5' },
  retired: { word: 'Given up', shape: 'M-7-7 7 7M7-7-7 7' },
  warning: { word: 'Heat warning', shape: FLAME },
  alarm: { word: 'Heat alarm', shape: FLAME },
  tested: { word: 'Responded', shape: 'M-11 1-7-3-3 1 7-10 11-6-3 9Z' },
  unknown: { word: 'Unknown', shape: `${DISC}M-4 0h8` },
};

export const ZONE_WORDS = {
  alarm: 'Heat alarm',
  warning: 'Heat warning',
  blind: 'Blind',
  degraded: 'Degraded',
  unknown: 'Unknown',
  exempt: 'Not watched',
  ok: 'Covered',
};

/** A position names a node from the start, but counts as fitted only once that node has been heard. */
export const isFitted = position => position.node !== null && (position.commissioned || position.last_seen !== null);

export const isToFit = position => !position.failed && !isFitted(position);

export const isWorking = position => position.state === 'awake' || position.state === 'asleep';

/** @returns {keyof POSITION_LOOKS} */
export function stateOfPosition(position) {
  if (position.failed && !isWorking(position)) {
    return 'retired';
  }
  if (position.state === 'unseen' && !isFitted(position)) {
    return 'unfitted';
  }
  return position.state === 'awake' && position.role === 'relay' ? 'relay' : position.state;
}

/** @returns {keyof ZONE_WORDS} */
export const stateOfZone = zone => zone.k === 0 && zone.state === 'blind' ? 'exempt' : zone.state;

export const lookOfPosition = position => isHot(position) ? position.heat : stateOfPosition(position);
export const lookOfZone = zone => isHot(zone) ? zone.heat : stateOfZone(zone);

/**
 * The most urgent first. A hot sensor heats every zone that it sees, so its own room comes before those.
 * @param {any[]} zones
 */
export function byUrgency(zones) {
  const sources = new Set([...live.positions.values()].filter(isHot).map(position => position.room));
  const looks = Object.keys(ZONE_WORDS);
  const ranks = zone => [zone.test, looks.indexOf(lookOfZone(zone)), zone.acknowledged, !sources.has(zone.id), -zone.temperature];
  return zones.map(zone => ({ zone, ranks: ranks(zone).map(Number) }))
    .sort((a, b) => a.ranks.map((rank, index) => rank - b.ranks[index]).find(Boolean) ?? 0)
    .map(({ zone }) => zone);
}

export const needsAttention = zone => ['alarm', 'warning', 'blind', 'degraded'].includes(lookOfZone(zone));
