// Ticks off positions as they respond to heat. The gateway marks that heat as a test, and ends the test by itself.
import { change } from '../core/actions.js';
import { url } from '../core/api.js';
import { h } from '../core/dom.js';
import { fetched } from '../core/fetched.js';
import { clock, dateTime, duration, secondsUntil } from '../core/format.js';
import { live } from '../core/live.js';
import { canChange } from '../core/session.js';
import { currentLevel } from '../map/live-map.js';
import { lookOfPosition } from '../map/states.js';
import { button, buttons, card, field, form, heading, hint, list, notice, positionRow, progress } from '../parts/basics.js';

const MINUTES = [15, 30, 60, 120];

function startCard() {
  const start = values => change('The walk test has started.', 'POST', url`walk-test`, {
    minutes: Number(values.get('minutes')),
    positions: values.get('scope') === 'level' ? currentLevel().positions : undefined,
  });
  const choices = { minutes: MINUTES[1], scope: live.maps.levels.length > 1 ? 'level' : 'site' };
  const choice = (name, options) => h('select', { name, onchange: event => choices[name] = event.target.value },
    options.map(([value, label]) => h('option', { value, selected: String(value) === String(choices[name]) }, label)));
  return () => card('Start a test', form(start,
    h('div', { class: 'columns' },
      field('Where', choice('scope', [['level', currentLevel().name], ['site', 'The whole site']])),
      field('At most', choice('minutes', MINUTES.map(minutes => [minutes, `${minutes} minutes`])))),
    hint('Heat at the positions under test is marked as a test until it ends. Tell the building first.'),
    buttons(h('button', { class: 'primary' }, 'Start walk test'))));
}

function resultCards(test) {
  const known = test.positions.filter(({ id }) => live.positions.has(id));
  const waiting = known.filter(({ responded_at }) => !responded_at);
  const responded = known.filter(({ responded_at }) => responded_at)
    .sort((a, b) => Date.parse(b.responded_at) - Date.parse(a.responded_at));
  return [
    card(test.active ? 'Running' : 'Last test',
      h('p', {}, h('strong', {}, `${responded.length} of ${known.length} responded`)),
      progress(responded.length, known.length),
      hint(test.active
        ? `It ends by itself within ${duration(Math.max(0, secondsUntil(test.ends_at)))}.`
        : `It started at ${dateTime(test.started_at)} and has ended.`),
      test.active && canChange()
        && buttons(button('End now', () => change('The walk test has ended.', 'DELETE', url`walk-test`)))),
    waiting.length > 0
      && card(test.active ? 'Waiting' : 'Did not respond', list(waiting, ({ id }) => positionRow(live.positions.get(id)))),
    responded.length > 0 && card('Responded',
      list(responded, ({ id, responded_at }) => positionRow(live.positions.get(id), 'tested', clock(responded_at)))),
  ];
}

/** @returns {import('../main.js').View} */
export function walkTestView() {
  let start;
  return {
    map() {
      const tested = fetched(url`walk-test`).value?.positions ?? [];
      const responded = new Set(tested.filter(position => position.responded_at).map(position => position.id));
      return { look: position => responded.has(position.id) && !live.stale ? 'tested' : lookOfPosition(position) };
    },
    render() {
      const { value: test, error } = fetched(url`walk-test`);
      start ??= startCard();
      return [
        heading('Walk test', 'Warm each sensor in turn, by hand or with a heat tester.'),
        error && notice(error.message),
        !test?.active && canChange() && start(),
        test?.started_at && resultCards(test),
      ];
    },
  };
}
