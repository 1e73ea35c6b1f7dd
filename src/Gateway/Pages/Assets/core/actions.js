// Sends a change to the gateway and tells the user how it went.
import { call } from './api.js';
import { expireFetched } from './fetched.js';
import { refresh } from './live.js';
import { redraw } from './redraw.js';

let hideTimer;

export function hideToast() {
  document.getElementById('toast').className = '';
}

function toast(message, failed) {
  const element = document.getElementById('toast');
  element.textContent = message;
  element.className = failed ? 'shown failed' : 'shown';
  clearTimeout(hideTimer);
  hideTimer = setTimeout(hideToast, Math.max(3000, 70 * message.length));
}

export function reloadAll() {
  expireFetched();
  refresh();
  redraw();
}

/**
 * @param {string} done What to say when it has worked.
 * @returns {Promise<boolean>} Whether the gateway took it.
 */
export async function change(done, method, address, body) {
  try {
    const answer = await call(method, address, body);
    toast([done, ...answer?.warnings ?? []].join(' '), false);
    return true;
  } catch (error) {
    toast(error.message, true);
    return false;
  } finally {
    reloadAll();
  }
}
