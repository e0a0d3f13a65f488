// The HTTP API. The key stays in this tab's session storage, and leaves it only in a header.

const KEY = 'fleet.key';
const RETRY_MS = 1000;
const PATIENCE_MS = 30_000;
const SILENCE_MS = 10_000;

/** Raises "online" and "offline" as the server answers or not, and "refused" when it does not know the key. */
export const connection = new EventTarget();

export const session = {
  get key() { return sessionStorage.getItem(KEY); },
  set key(key) { if (key) sessionStorage.setItem(KEY, key); else sessionStorage.removeItem(KEY); },
};

/** A request that failed. Status 0 means that nothing answered. */
export class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }

  get isOutage() { return [0, 429, 502, 503, 504].includes(this.status); }
}

export async function request(path, { headers, signal, ...options } = {}) {
  const response =
    await fetch(`api/v1/${path}`, { ...options, signal, headers: { ...headers, Authorization: `Bearer ${session.key}` } })
    .catch(() => null);
  const refusal = !response ? new Refusal(0, 'The server did not answer.')
    : response.ok ? null
      : new Refusal(response.status, (await response.json().catch(() => null))?.detail ?? `The server answered ${response.status}.`);
  if (signal?.reason?.name !== 'AbortError') {
    connection.dispatchEvent(new Event(refusal?.isOutage ? 'offline' : 'online'));
    if (refusal?.status === 401) connection.dispatchEvent(new Event('refused'));
  }
  if (refusal) throw refusal;
  return response;
}

export async function get(path, signal) {
  const response = await request(path, { signal: AbortSignal.any([signal, AbortSignal.timeout(PATIENCE_MS)]) });
  return response.json().catch(() => { throw new Refusal(0, 'The answer was cut short.'); });
}

/** The items of a list, page by page, until there are at least `most`. */
export async function list(path, signal, most = Infinity) {
  const items = [];
  for (let cursor = ''; cursor != null && items.length < most;) {
    const page = await get(`${path}${path.includes('?') ? '&' : '?'}limit=1000&cursor=${encodeURIComponent(cursor)}`, signal);
    items.push(...page.items);
    cursor = page.next;
  }
  return items;
}

/** Runs a step again and again, through outages, until it returns true or the signal aborts. Any other failure is thrown. */
export async function repeat(step, signal, pauseMs = RETRY_MS) {
  while (!signal.aborted) {
    try {
      if (await step()) return;
    } catch (failure) {
      if (!failure.isOutage && !signal.aborted) throw failure;
    }
    await new Promise(resolve => { setTimeout(resolve, pauseMs); });
  }
}

/** Server-sent events as [type, data], until the stream ends, breaks or falls silent. EventSource cannot send the key. */
export async function* events(path, signal) {
  const reader = (await request(path, { signal })).body.pipeThrough(new TextDecoderStream()).getReader();
  const close = () => reader.cancel().catch(() => {});
  try {
    for (let rest = ''; ;) {
      const watchdog = setTimeout(close, SILENCE_MS);
      const { value } = await reader.read().catch(() => ({}));
      clearTimeout(watchdog);
      if (value === undefined) return;
      const blocks = (rest + value).split('\n\n');
      rest = blocks.pop();
      for (const block of blocks) {
        const field = name => block.split('\n').find(line => line.startsWith(`${name}: `)).slice(name.length + 2);
        yield [field('event'), JSON.parse(field('data'))];
      }
    }
  } finally {
    close();
  }
}
