// Calls the gateway.
const READ_SECONDS = 8;
const CHANGE_SECONDS = 120;

/** A refusal by the gateway, or with status 0 no answer at all. The message is a sentence for the user. */
export class ApiError extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** A tag for an API address, in which each value is percent-encoded: url`positions/${id}`. */
export const url = (parts, ...values) => `api/v1/${String.raw({ raw: parts }, ...values.map(encodeURIComponent))}`;

/** A link to one of these pages. */
export const link = (page, id) => `#/${page}/${encodeURIComponent(id)}`;

/**
 * @param {string} method
 * @param {string} address
 * @param {object | Blob} [body] An object is sent as JSON, a file as it is.
 * @returns {Promise<any>} Parsed JSON, or else the text.
 */
export async function call(method, address, body) {
  const isFile = body instanceof Blob;
  const timeout = new AbortController();
  const timer = setTimeout(() => timeout.abort(), 1000 * (method === 'GET' ? READ_SECONDS : CHANGE_SECONDS));
  let response, answer;
  try {
    response = await fetch(address, {
      method,
      cache: 'no-store',
      signal: timeout.signal,
      headers: body ? { 'Content-Type': isFile ? 'application/yaml' : 'application/json' } : {},
      body: isFile ? body : JSON.stringify(body),
    });
    answer = await (response.headers.get('Content-Type')?.includes('json') ? response.json() : response.text());
  } catch {
    throw new ApiError(0, 'The gateway does not answer.');
  } finally {
    clearTimeout(timer);
  }
  if (!response.ok) {
    throw new ApiError(response.status, answer?.detail ?? answer?.title ?? `The gateway answered ${response.status}.`);
  }
  return answer;
}

export const get = address => call('GET', address);
