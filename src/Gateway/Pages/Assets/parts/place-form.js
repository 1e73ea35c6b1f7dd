// Corrects a position to where it really went, by a tap on the map or by its coordinates.
import { change } from '../core/actions.js';
import { url } from '../core/api.js';
import { h } from '../core/dom.js';
import { zoneName } from '../core/live.js';
import { redraw } from '../core/redraw.js';
import { currentLevel } from '../map/live-map.js';
import { button, buttons, card, field, form, hint } from './basics.js';

const AXES = ['x (m)', 'y (m)', 'z (m)'];

/**
 * @param {any} position
 * @param {() => void} close
 */
export function placeForm(position, close) {
  let draft = [...position.at];
  let room = '';
  let taps = 0;

  async function save() {
    if (await change('Moved.', 'PUT', url`positions/${position.id}/place`, { at: draft, room: room || undefined })) {
      close();
    }
  }

  // A tap changes the key, and so replaces whatever was typed.
  const coordinate = (label, axis) => field(label, h('input', {
    type: 'number', step: 'any', required: true, value: draft[axis], 'data-key': `tap ${taps}`,
    oninput: event => {
      if (Number.isFinite(event.target.valueAsNumber)) {
        draft[axis] = event.target.valueAsNumber;
        redraw();
      }
    },
  }));

  const roomChoice = () => field('Room', h('select', { onchange: event => room = event.target.value },
    h('option', { value: '' }, 'Whichever holds that point'),
    currentLevel().zones.map(id => h('option', { value: id, selected: id === room }, zoneName(id)))));

  return {
    map: () => ({
      draft,
      onPoint: at => {
        draft = [...at.map(metres => Math.round(100 * metres) / 100), draft[2]];
        taps++;
        redraw();
      },
    }),
    render: () => card('Correct the place',
      hint('Tap the map where it really went, or type the coordinates.'),
      form(save,
        h('div', { class: 'columns' }, AXES.map(coordinate)),
        position.room !== null && roomChoice(),
        buttons(h('button', { class: 'primary' }, 'Save and prove'), button('Cancel', close)))),
  };
}
