// Progress on each level, the positions still to fit, and the window in which new nodes may enrol.
import { change } from '../core/actions.js';
import { url } from '../core/api.js';
import { h } from '../core/dom.js';
import { fetched } from '../core/fetched.js';
import { clock } from '../core/format.js';
import { live, zoneName } from '../core/live.js';
import { redraw } from '../core/redraw.js';
import { canChange, session } from '../core/session.js';
import { chooseLevel, currentLevel } from '../map/live-map.js';
import { isFitted } from '../map/states.js';
import { button, buttons, card, heading, hint, list, positionRow, progress, rowText, whenLoaded } from '../parts/basics.js';

const ENROLMENT_MINUTES = 10;

const positionsOn = level => level.positions.map(id => live.positions.get(id)).filter(position => position && !position.failed);

function levelRow(level, index) {
  const positions = positionsOn(level);
  const fitted = positions.filter(isFitted).length;
  const tested = positions.filter(position => position.tested_at).length;
  const isShown = String(level === currentLevel());
  return h('button', { type: 'button', class: 'row', 'aria-pressed': isShown, onclick: () => chooseLevel(index) },
    rowText(level.name, `${fitted} of ${positions.length} fitted, ${tested} tested`), progress(fitted, positions.length));
}

const enrolmentCard = () => card('New nodes', whenLoaded(fetched(url`enrolment`), ({ open, closes_at }) => open
  ? [
    hint(`Until ${clock(closes_at)}, a new node that signs in with its id and a password of its own is enrolled.`),
    buttons(button('Close enrolment', () => change('Enrolment is closed.', 'DELETE', url`enrolment`))),
  ]
  : [
    hint('A node needs a credential before it is heard. Open enrolment, then power it on.'),
    buttons(button(`Open enrolment for ${ENROLMENT_MINUTES} minutes`,
      () => change('Enrolment is open.', 'POST', url`enrolment`, { minutes: ENROLMENT_MINUTES }))),
  ]));

/** @returns {import('../main.js').View} */
export function commissionView() {
  let search = '';
  const matches = position => [position.id, position.node, zoneName(position.room)]
    .some(name => name?.toLowerCase().includes(search));
  const searchBox = () => h('input', {
    type: 'search', placeholder: 'Find a position, room or node', 'aria-label': 'Find a position',
    oninput: event => {
      search = event.target.value.trim().toLowerCase();
      redraw();
    },
  });
  return {
    map: () => ({}),
    render() {
      const shown = search
        ? [...live.positions.values()].filter(matches)
        : positionsOn(currentLevel()).filter(position => !isFitted(position));
      return [
        heading('Commission', 'Scan a label with the camera, tap the map, or pick a position below.'),
        card('Progress', h('div', { class: 'rows short' }, live.maps.levels.map(levelRow))),
        card('Positions to fit', searchBox(), list(shown, positionRow),
          shown.length === 0 && hint(search ? 'Nothing matches.' : 'Every position on this level is fitted.')),
        session.auth && canChange() && enrolmentCard(),
      ];
    },
  };
}
