// Finds where in a JSON text the server's error points.

const TOKENS = /"(?:[^"\\\n]|\\.)*"|\/\/.*|\/\*[\s\S]*?\*\/|[{}[\],:]|[^\s{}[\],:"]+/g;

/** The offset of a path such as uavs[0].rangeM or, if the text lacks it, of its nearest parent. Null if it has neither. */
export function offsetOf(text, path) {
  const open = [];
  let best = null;
  let isAtMember = false;
  for (const { 0: token, index } of text.matchAll(TOKENS)) {
    if (token.startsWith('/')) continue;
    const inner = open.at(-1);
    if (isAtMember && inner && token !== '}' && token !== ']') {
      inner.step = inner.isList ? `[${inner.count++}]` : `.${token.slice(1, -1)}`;
      const here = open.map(level => level.step).join('').slice(1);
      if (here === path) return index;
      if (path.startsWith(`${here}.`) || path.startsWith(`${here}[`)) best = index;
    }
    isAtMember = token === '{' || token === '[' || token === ',';
    if (token === '{' || token === '[') open.push({ isList: token === '[', count: 0 });
    else if (token === '}' || token === ']') open.pop();
  }
  return best;
}
