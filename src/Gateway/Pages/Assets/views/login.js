// What shows before the site does.
import { h } from '../core/dom.js';
import { live, refresh } from '../core/live.js';
import { redraw } from '../core/redraw.js';
import { signIn } from '../core/session.js';
import { buttons, card, field, form, hint, notice } from '../parts/basics.js';

/** @type {import('../main.js').View} */
export const waitingView = { render: () => hint(`Connecting to the gateway… ${live.trouble}`) };

/** @returns {import('../main.js').View} */
export function loginView() {
  let refusal = '';

  async function submit(values) {
    try {
      await signIn(values.get('token').trim());
      refusal = '';
      refresh();
    } catch (error) {
      refusal = error.message;
    }
    redraw();
  }

  return {
    render: () => h('div', { class: 'login', 'data-key': 'login' }, card('Sign in',
      form(submit,
        field('Token', h('input', { name: 'token', type: 'password', autocomplete: 'current-password', required: true })),
        refusal && notice(refusal),
        buttons(h('button', { class: 'primary' }, 'Sign in'))),
      hint('The first token is in the file admin-token, in the gateway\'s data folder.'))),
  };
}
