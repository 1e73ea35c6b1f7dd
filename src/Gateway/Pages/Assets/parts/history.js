// A position's temperature over time: the mean as a line, lowest to highest as a band, and silence as a gap.
import { get, url } from '../core/api.js';
import { h, svg } from '../core/dom.js';
import { fetched } from '../core/fetched.js';
import { degrees } from '../core/format.js';
import { live } from '../core/live.js';
import { redraw } from '../core/redraw.js';
import { button, card, hint, whenLoaded } from './basics.js';

const HOUR = 3600;
const TIME_OF_DAY = { hour: '2-digit', minute: '2-digit' };
const DAY_OF_YEAR = { day: 'numeric', month: 'short' };
const SPANS = [
  { name: '15 min', seconds: HOUR / 4, step: 10, format: TIME_OF_DAY },
  { name: 'Day', seconds: 24 * HOUR, step: 600, format: TIME_OF_DAY },
  { name: 'Week', seconds: 7 * 24 * HOUR, step: HOUR, format: DAY_OF_YEAR },
  { name: 'Year', seconds: 365 * 24 * HOUR, step: 24 * HOUR, format: { month: 'short', year: 'numeric' } },
];
const PLOT = { left: 34, right: 352, top: 8, bottom: 124, width: 360, height: 144 };

/** Splits the rows wherever more than two steps passed without a temperature. */
function unbrokenRuns(rows, step) {
  const runs = [];
  rows.forEach((row, index) => {
    if (index === 0 || Date.parse(row.time) - Date.parse(rows[index - 1].time) > 2000 * step) {
      runs.push([]);
    }
    runs.at(-1).push(row);
  });
  return runs;
}

function plot(rows, span) {
  const lowest = Math.min(...rows.map(row => row.min));
  const highest = Math.max(...rows.map(row => row.max));
  const [low, high] = [2 * Math.floor(lowest / 2 - 0.25), 2 * Math.ceil(highest / 2 + 0.25)];
  const start = live.now - 1000 * span.seconds;
  const x = time => PLOT.left + (PLOT.right - PLOT.left) * Math.max(0, time - start) / (live.now - start);
  const y = value => PLOT.bottom - (PLOT.bottom - PLOT.top) * (value - low) / (high - low);
  const trace = (run, name) => run.map(row => `${x(Date.parse(row.time)).toFixed(1)} ${y(row[name]).toFixed(1)}`).join(' ');
  const runs = unbrokenRuns(rows, span.step);
  const summary = `From ${degrees(lowest)} to ${degrees(highest)}`;
  return [
    svg('svg', { class: 'plot', viewBox: `0 0 ${PLOT.width} ${PLOT.height}`, role: 'img', 'aria-label': summary },
      [low, (low + high) / 2, high].map(value => [
        svg('path', { class: 'grid', d: `M${PLOT.left} ${y(value)}H${PLOT.right}` }),
        svg('text', { x: PLOT.left - 5, y: y(value) + 4, 'text-anchor': 'end' }, `${value}°`),
      ]),
      ['start', 'middle', 'end'].map((anchor, index) => {
        const time = start + 500 * span.seconds * index;
        const label = new Date(time).toLocaleString(undefined, span.format);
        return svg('text', { x: x(time), y: PLOT.height - 4, 'text-anchor': anchor }, label);
      }),
      svg('path', { class: 'band', d: runs.map(run => `M${trace(run, 'max')} ${trace([...run].reverse(), 'min')}Z`).join('') }),
      svg('path', { class: 'line', d: runs.map(run => `M${trace(run, 'temperature')}h0.01`).join('') })),
    hint(`${summary}.`),
  ];
}

/** @param {string} id The position. Its history runs on through every node that was fitted there. */
export function historyCard(id) {
  let span = SPANS[0];
  const since = () => new Date(live.now - 1000 * span.seconds).toISOString();
  const load = () => get(url`readings?position=${id}&from=${since()}&step=${span.step}`);
  const choose = choice => button(choice.name, () => {
    span = choice;
    redraw();
  }, { 'aria-pressed': String(choice === span) });
  return () => card('History',
    h('div', { class: 'segments' }, SPANS.map(choose)),
    whenLoaded(fetched(`history ${span.name}`, Math.min(60, span.step / 2), load), ({ readings }) => {
      const rows = readings.filter(row => typeof row.temperature === 'number');
      return rows.length > 0 ? plot(rows, span) : hint('No temperatures in this time.');
    }));
}
