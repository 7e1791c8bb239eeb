// The older AST, which Aglio and Drakov read. Its sections and data structures come from API Elements, and what that
// lacks from `engine/src/ast.rs`.

import { olderStructure } from './ast-structures.js';
import { call } from './call.js';

/**
 * @import { AstAnnotation, AstResult, Diagnostic, Element, ParseOptions } from './index.js'
 *
 * @typedef {object} Payload
 * @property {string | null} reference
 * @property {string} name
 * @property {string} description
 * @property {string} body
 * @property {string} schema
 * @property {boolean} isBodyWritten
 * @property {boolean} isSchemaWritten
 * @property {{name: string, value: string}[]} headers
 * @property {number} transaction The number of the first that has this payload. A model has none.
 *
 * @typedef {{relation: string, uriTemplate: string, examples: {requests: Payload[], responses: Payload[]}[]}} Action
 * @typedef {{model: Payload | null, actions: Action[]}} Resource
 */

const RESULT_VERSION = '2.2';
const AST_VERSION = '4.0';

/**
 * @param {import('./engine.js').Request} request
 * @param {string} source
 * @param {ParseOptions} options
 * @returns {AstResult}
 */
export function parseToAst(request, source, options) {
  if (request.sourceMaps || options.dialect === 'crafter' || (options.format ?? 'object') !== 'object') {
    throw new TypeError("apib: type 'ast' gives only objects, in the standard dialect and without source maps");
  }
  const name = options.name ?? '<input>';
  const { result, report } = call({ ...request, command: 'ast' }, source, { ...options, name });
  const { diagnostics = [], resources = [] } = report;
  const warnings = diagnostics.filter(({ severity }) => severity === 'warning').map((one) => annotation(one, name));
  const fault = diagnostics.find(({ severity }) => severity === 'error');
  if (fault) {
    const error = annotation(fault, name);
    // Aglio shows the line and the code of an error that has them.
    throw Object.assign(new Error(error.message), error, { result: { _version: RESULT_VERSION, error, warnings } });
  }
  const ast = blueprint(result.content[0], resources.values());
  return { _version: RESULT_VERSION, ast, error: { code: 0, message: '', location: [] }, warnings };
}

/** @type {(diagnostic: Diagnostic, name: string) => AstAnnotation} */
function annotation({ code, message, file, start, end }, name) {
  if (file !== name) return { code, message: `${file}:${start.line}:${start.column}: ${message}`, location: [] };
  return { code, message, location: [{ index: start.offset, length: end.offset - start.offset }] };
}

/** @type {(parent: Element | undefined, kind: string) => Element[]} */
const children = (parent, kind) => (parent?.content ?? []).filter((/** @type {Element} */ one) => one.element === kind);

/** @type {(section: Element) => string} */
const title = (section) => section.meta?.title?.content ?? '';

/** @type {(section: Element) => string} */
const description = (section) => children(section, 'copy')[0]?.content ?? '';

/** @type {(section: Element) => string | undefined} */
const classOf = (section) => section.meta?.classes?.content[0].content;

/** @type {(section: Element | undefined) => Element[]} */
const structures = (section) => children(section, 'dataStructure').map(olderStructure);

/** Those in subgroups too. @type {(section: Element) => Element[]} */
function resourcesIn(section) {
  if (section.element === 'resource') return [section];
  return section.element === 'category' ? section.content.flatMap(resourcesIn) : [];
}

/**
 * @param {Element} api
 * @param {Iterator<Resource>} details
 */
function blueprint(api, details) {
  /** @type {{name: string, description: string, resources: object[]}[]} */
  const resourceGroups = [];
  /** @type {Element[]} */
  const content = [];
  for (const section of inGroups(api.content)) {
    if (classOf(section) === 'dataStructures') content.push({ element: 'category', content: structures(section) });
    if (classOf(section) !== 'resourceGroup') continue;
    const resources = resourcesIn(section).map((element) => resource(element, details.next().value));
    const group = { name: title(section), description: description(section), resources };
    resourceGroups.push(group);
    content.push({
      element: 'category',
      ...(group.name && { attributes: { name: group.name } }),
      // Aglio changes the groups in place.
      content: [...children(section, 'copy'), ...structuredClone(resources)],
    });
  }
  /** @type {Element[]} */
  const pairs = api.attributes?.metadata?.content ?? [];
  const metadata = pairs.map(({ content: { key, value } }) => ({ name: key.content, value: value.content ?? '' }));
  const head = { _version: AST_VERSION, metadata, name: title(api), description: description(api) };
  return { ...head, element: 'category', resourceGroups, content };
}

/**
 * Each run of resources that are in no group gets one without a name.
 * @param {Element[]} sections
 */
function inGroups(sections) {
  /** @type {Element[]} */
  const grouped = [];
  for (const [at, section] of sections.entries()) {
    if (section.element !== 'resource') {
      grouped.push(section);
    } else if (sections[at - 1]?.element === 'resource') {
      grouped[grouped.length - 1].content.push(section);
    } else {
      const meta = { classes: { content: [{ content: 'resourceGroup' }] } };
      grouped.push({ element: 'category', meta, content: [section] });
    }
  }
  return grouped;
}

/** @type {(element: Element, details: Resource) => object} */
function resource(element, { model, actions, ...rest }) {
  const transitions = children(element, 'transition');
  return {
    element: 'resource',
    ...rest,
    model: model ? payload(model, undefined) : {},
    actions: actions.map((details, at) => action(transitions[at], details)),
    content: structures(element),
  };
}

/** @type {(transition: Element, details: Action) => object} */
function action(transition, { relation, uriTemplate, examples, ...rest }) {
  const transactions = children(transition, 'httpTransaction');
  /** @type {(payloads: Payload[], kind: string) => object[]} */
  const side = (payloads, kind) => payloads.map((one) => payload(one, children(transactions[one.transaction], kind)[0]));
  const data = transition.attributes?.data;
  return {
    ...rest,
    attributes: { relation, uriTemplate },
    content: data ? [olderStructure(data)] : [],
    examples: examples.map(({ requests, responses }) => ({
      name: '',
      description: '',
      requests: side(requests, 'httpRequest'),
      responses: side(responses, 'httpResponse'),
    })),
  };
}

/** @type {(details: Payload, element: Element | undefined) => object} */
function payload({ reference, name, description, headers, body, schema, isBodyWritten, isSchemaWritten }, element) {
  const content = structures(element);
  if (isBodyWritten) content.push({ element: 'asset', attributes: { role: 'bodyExample' }, content: body });
  if (isSchemaWritten) content.push({ element: 'asset', attributes: { role: 'bodySchema' }, content: schema });
  return { ...(reference && { reference: { id: reference } }), name, description, headers, body, schema, content };
}
