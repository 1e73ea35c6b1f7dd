// Data that only some views need. A view asks for it while it renders, and is drawn again when it arrives.
import { get } from './api.js';
import { redraw } from './redraw.js';

/** @type {Map<string, {value?: any, error?: import('./api.js').ApiError, at: number, loading: boolean}>} */
const entries = new Map();

/**
 * @param {string} address
 * @param {number} seconds How long an answer serves before it is asked for again.
 * @param {(address: string) => Promise<any>} load
 * @returns {{value?: any, error?: import('./api.js').ApiError}} Neither, until the first answer.
 */
export function fetched(address, seconds = 1, load = get) {
  const entry = entries.get(address) ?? { at: -Infinity, loading: false };
  entries.set(address, entry);
  const lifetime = 1000 * (entry.error ? Math.min(seconds, 2) : seconds);
  if (!entry.loading && performance.now() - entry.at >= lifetime) {
    entry.loading = true;
    load(address).then(value => ({ value, error: undefined }), error => ({ value: undefined, error })).then(outcome => {
      Object.assign(entry, outcome, { at: performance.now(), loading: false });
      redraw();
    });
  }
  return entry;
}

/** After a change, every answer is asked for again; the old one shows meanwhile. */
export function expireFetched() {
  entries.forEach(entry => entry.at = -Infinity);
}

export function forgetFetched() {
  entries.clear();
}
