// The pages that have no tab of their own on a phone, and signing out.
import { h } from '../core/dom.js';
import { live } from '../core/live.js';
import { session, signOut } from '../core/session.js';
import { button, buttons, card, heading, hint, rowText } from '../parts/basics.js';
import { PAGES } from '../parts/frame.js';

/** @returns {import('../main.js').View} */
export const moreView = () => ({
  render: () => [
    heading('More'),
    h('div', { class: 'card rows' }, PAGES.filter(({ about }) => about)
      .map(({ page, name, about }) => h('a', { class: 'row', href: `#/${page}` }, rowText(name, about)))),
    card('This gateway',
      hint(`FieldKit ${live.status.version}. `,
        session.auth ? `Signed in with the role ${session.role}.` : 'No sign-in is needed.'),
      session.auth && buttons(button('Sign out', signOut))),
  ],
});
