// Arithmetic on long lists, which must not be spread into arguments.

export const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

export const sum = (items, of) => items.reduce((total, item) => total + of(item), 0);

export const extent = values =>
  values.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);

/** The index of the last item whose key is at most the value, or 0. The items are in order of key. */
export function indexAt(items, value, keyOf) {
  let [low, high] = [0, items.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (keyOf(items[middle]) <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The point of a path of [key, x, y] at a key, as [x, y]. */
export function along(path, key) {
  const index = indexAt(path, key, point => point[0]);
  const [from, to] = [path[index], path[index + 1] ?? path[index]];
  const share = to[0] > from[0] ? clamp((key - from[0]) / (to[0] - from[0]), 0, 1) : 0;
  return [1, 2].map(axis => from[axis] + share * (to[axis] - from[axis]));
}

/** The part of such a path between two keys, as points [x, y]. */
export function between(path, from, to) {
  const [first, last] = [from, to].map(key => indexAt(path, key, point => point[0]));
  return [along(path, from), ...path.slice(first + 1, last + 1).map(point => point.slice(1)), along(path, to)];
}

/** The least of 1, 2 or 5 times a power of ten that is at least this. */
export function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * [1, 2, 5, 10].find(factor => factor * power >= least);
}
