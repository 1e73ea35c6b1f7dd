// Values as people read them. Whatever is not known shows as a dash.
import { live } from './live.js';

const known = write => value => value === null || value === undefined ? '–' : write(value);

export const text = known(String);
export const degrees = known(value => `${value.toFixed(1)} °C`);
export const percent = known(value => `${Math.floor(value)}%`);
export const signal = known(value => `${Math.round(value)} dBm`);
export const point = known(at => `${at.map(metres => metres.toFixed(2)).join(', ')} m`);

/** Rounded down, so that a small hole never reads as 100%. */
export const share = known(value => `${Math.floor(value * 1000 + 1e-9) / 10}%`);

export const duration = known(seconds => {
  const [unit, size] = Object.entries({ days: 86400, h: 3600, min: 60 }).find(([, length]) => seconds >= 2 * length) ?? ['s', 1];
  return `${Math.round(seconds / size)} ${unit}`;
});

export const secondsUntil = time => (Date.parse(time) - live.now) / 1000;
export const ago = known(time => `${duration(Math.max(0, -secondsUntil(time)))} ago`);

const formatter = options => {
  const format = new Intl.DateTimeFormat(undefined, options);
  return known(time => format.format(new Date(time)));
};

export const date = formatter({ dateStyle: 'medium' });
export const clock = formatter({ timeStyle: 'medium' });
export const dateTime = formatter({ dateStyle: 'medium', timeStyle: 'medium' });

export const count = (number, noun) => `${number} ${noun}${number === 1 ? '' : 's'}`;
