// Data structures as the older AST has them: API Elements 0.6, where attributes are plain values.

/** @import { Element } from './index.js' */

/** @type {(dataStructure: Element) => Element} */
export const olderStructure = ({ content }) => ({ element: 'dataStructure', content: content ? [older(content)] : [] });

/** @type {(element: Element) => Element} */
function older(element) {
  if (element.element === 'ref') return { element: 'ref', content: { href: element.content, path: 'content' } };
  const { variable, enumerations, ...attributes } = element.attributes ?? {};
  /** @type {Record<string, any>} */
  const plain = plainValues(attributes);
  let content;
  if (element.element === 'member') {
    content = { key: older(element.content.key), value: older(element.content.value) };
    if (variable) content.key.attributes = { ...content.key.attributes, variable: true };
  } else if (enumerations) {
    content = enumerations.content.map(choice);
    // The value that is chosen from several was a sample.
    if (element.content && content.length > 1) plain.samples = [[choice(element.content)], ...(plain.samples ?? [])];
  } else {
    content = contentOf(element);
  }
  return {
    element: element.element,
    ...(element.meta && { meta: plainValues(element.meta) }),
    ...(Object.keys(plain).length > 0 && { attributes: plain }),
    ...(content !== undefined && { content }),
  };
}

/** @type {(element: Element) => any} */
function contentOf({ content }) {
  if (Array.isArray(content)) return content.map(older);
  return content?.element ? [choice(content)] : content;
}

/** The values of an enum were not marked as fixed. @type {(element: Element) => Element} */
function choice(element) {
  const value = older(element);
  const { typeAttributes = [], ...attributes } = value.attributes ?? {};
  const others = typeAttributes.filter((/** @type {string} */ name) => name !== 'fixed');
  if (others.length > 0) attributes.typeAttributes = others;
  if (Object.keys(attributes).length > 0) return { ...value, attributes };
  delete value.attributes;
  return value;
}

/** @type {(fields: Record<string, Element>) => Record<string, any>} */
function plainValues(fields) {
  const plain = Object.entries(fields).map(([name, value]) => {
    const isList = name === 'samples' || name === 'typeAttributes';
    return [name, isList ? value.content.map(contentOf) : contentOf(value)];
  });
  return Object.fromEntries(plain);
}
