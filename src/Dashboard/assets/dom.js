// Building elements. Strings only ever become text nodes, so a user's name cannot become markup.

/** An element. The tag may carry classes, as in 'div.card'. Attributes that start with "on" are listeners. */
export function h(tag, attributes = {}, ...children) {
  const [name, ...classes] = tag.split('.');
  const element = document.createElement(name);
  element.classList.add(...classes);
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith('on')) element.addEventListener(key.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(key, value === true ? '' : value);
  }
  element.append(...present(children));
  return element;
}

/** Replaces the children only if they differ, so that focus, selection and a click under way survive a refresh. */
export function fill(element, ...children) {
  const fresh = h('div', {}, children).childNodes;
  [...fresh].forEach((child, index) => {
    const old = element.childNodes[index];
    if (!old) element.append(child);
    else if (old.isEqualNode(child)) return;
    else if (old.nodeType === Node.ELEMENT_NODE && old.cloneNode().isEqualNode(child.cloneNode()) && old.tagName !== 'BUTTON') {
      fill(old, [...child.childNodes]);
    } else old.replaceWith(child);
  });
  while (element.childNodes.length > present(children).length) element.lastChild.remove();
}

const present = children => children.flat(Infinity).filter(child => child !== false && child != null);
