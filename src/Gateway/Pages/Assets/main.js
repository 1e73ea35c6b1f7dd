// Starts the pages: signs in, follows the address, and draws again whenever anything changes.
import { hideToast } from './core/actions.js';
import { patch } from './core/dom.js';
import { forgetFetched } from './core/fetched.js';
import { connect, live } from './core/live.js';
import { onRedraw, redraw } from './core/redraw.js';
import { session } from './core/session.js';
import { showMap } from './map/live-map.js';
import { banners, tabs, topBar } from './parts/frame.js';
import { batteriesView } from './views/batteries.js';
import { commissionView } from './views/commission.js';
import { eventsView } from './views/events.js';
import { handoverView } from './views/handover.js';
import { loginView, waitingView } from './views/login.js';
import { moreView } from './views/more.js';
import { overviewView } from './views/overview.js';
import { planView } from './views/plan.js';
import { positionView } from './views/position.js';
import { walkTestView } from './views/walk-test.js';
import { workOrdersView } from './views/work-orders.js';
import { zoneView } from './views/zone.js';

/**
 * @typedef {object} View
 * @property {() => import('./core/dom.js').Content} render
 * @property {() => import('./map/live-map.js').MapOptions} [map] Present if the view stands beside the map.
 */

/** @type {Map<string, (id: string) => View>} */
const routes = new Map(Object.entries({
  'position': positionView,
  'zone': zoneView,
  'commission': commissionView,
  'walk-test': walkTestView,
  'work-orders': workOrdersView,
  'events': eventsView,
  'batteries': batteriesView,
  'plan': planView,
  'handover': handoverView,
  'more': moreView,
}));

const byId = id => document.getElementById(id);
const login = loginView();
let page = '';
let view = overviewView();

function decode(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text; // Typed by hand, with a bare percent sign.
  }
}

function navigate() {
  const [name, ...id] = location.hash.replace(/^#\/?/, '').split('/');
  page = routes.has(name) ? name : '';
  view = (routes.get(page) ?? overviewView)(decode(id.join('/')));
  forgetFetched();
  hideToast();
  byId('view').replaceChildren();
  redraw();
}

function draw() {
  const ready = Boolean(session.role && live.maps);
  const shown = ready ? view : session.known && !session.role ? login : waitingView;
  document.body.classList.toggle('stale', ready && live.stale);
  document.title = ready ? `${live.maps.site} · FieldKit` : 'FieldKit';
  patch(byId('top'), topBar(ready));
  patch(byId('tabs'), ready && tabs(page));
  patch(byId('banners'), ready && banners());
  byId('map').hidden = !shown.map;
  if (shown.map) {
    showMap(shown.map());
  }
  patch(byId('view'), shown.render());
}

onRedraw(draw);
addEventListener('hashchange', navigate);
navigate();
connect();
