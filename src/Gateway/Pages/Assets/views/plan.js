// Uploads a plan, and gives back the plan as built and its earlier versions.
import { reloadAll } from '../core/actions.js';
import { call, url } from '../core/api.js';
import { h } from '../core/dom.js';
import { fetched } from '../core/fetched.js';
import { count, dateTime } from '../core/format.js';
import { live } from '../core/live.js';
import { redraw } from '../core/redraw.js';
import { canChange } from '../core/session.js';
import { buttons, card, field, form, heading, hint, notice, table, whenLoaded } from '../parts/basics.js';

const download = (label, href, name, look) => h('a', { href, download: `${live.maps.site}-${name}.json`, class: look }, label);

const versionRow = ({ version, time, source }) =>
  [download(`Version ${version}`, url`plan?version=${version}`, version), dateTime(time), source];

const versionsCard = () => card('Versions', whenLoaded(fetched(url`plan/versions`, 10), ({ versions }) =>
  table(['Version', 'In force from', 'Source'], [...versions].sort((a, b) => b.version - a.version).map(versionRow))));

/** @returns {import('../main.js').View} */
export function planView() {
  let outcome = () => null;

  async function upload(values) {
    const file = values.get('plan');
    outcome = () => hint('Checking…');
    redraw();
    try {
      await call('PUT', url`plan`, file);
      outcome = () => h('p', {}, h('strong', {}, `${file.name} is now in force.`));
    } catch (error) {
      const verdict = error.status === 0 ? 'See under Versions whether it arrived.' : 'The plan in force is unchanged.';
      outcome = () => notice(`${error.message}\n${verdict}`);
    }
    reloadAll();
  }

  return {
    render: () => [
      heading('Plan', live.status.plan_version === null
        ? 'The gateway has none yet. Make one with fieldkit plan.'
        : `Version ${live.status.plan_version}: ${count(live.zones.size, 'zone')}, ${count(live.positions.size, 'position')}.`),
      live.status.plan_version !== null && card('As built',
        hint('With the fitted nodes, the corrected places and the schedule in force.'),
        buttons(download('Download the plan', url`plan`, 'as-built', 'button'))),
      canChange() && card('Upload',
        hint('It is checked whole and takes effect without a restart. Fittings stay with the positions that remain.'),
        form(upload,
          field('Plan file', h('input', { type: 'file', name: 'plan', accept: '.json,.yaml,.yml', required: true })),
          buttons(h('button', { class: 'primary' }, 'Upload and apply'))),
        outcome()),
      versionsCard(),
    ],
  };
}
