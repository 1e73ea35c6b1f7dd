// Who is signed in. The token is traded for a cookie that scripts cannot read, and is not kept.
import { call, get, url } from './api.js';
import { redraw } from './redraw.js';

/** @type {{known: boolean, role: null | 'read' | 'technician' | 'admin', auth: boolean, demo: boolean}} */
export const session = { known: false, role: null, auth: true, demo: false };

export const canChange = () => session.role === 'technician' || session.role === 'admin';

export async function loadSession() {
  Object.assign(session, await get(url`session`), { known: true });
  redraw();
}

export async function signIn(token) {
  await call('POST', url`session`, { token });
  await loadSession();
}

export async function signOut() {
  await call('DELETE', url`session`);
  await loadSession();
}
