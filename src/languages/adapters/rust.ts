import type { Field, Span } from '../syntax';
import { spanOf, typeParametersIn, valueRoutine, type Adapter, type Found } from './adapter';
import type { Node } from './node';
import { parametersOf, rustCode } from './rust-code';

interface Item extends Span {
  readonly node: Node;
  /** Its attributes, each on a line, then its visibility. */
  readonly modifiers: string;
}

export const rust: Adapter = {
  // A macro's arguments are bare tokens to the grammar. These ones read as an array and as calls.
  prepare: (text) =>
    text.replace(/\bvec!(?=\[)/g, '    ').replace(/\b((?:debug_)?assert|ensure)!(?=\()/g, '$1_'),
  read: (root, found) => readItems(root, found),
};

function readItems(list: Node | undefined, found: Found, owner?: string, isTrait = false): void {
  for (const item of itemsIn(list)) {
    const { node, modifiers } = item;
    const name = node.get('name');
    const body = node.get('body');
    if (/#\[(cfg\(test\)|(\w+::)?test\b)/.test(modifiers)) found.testSpans.push(spanOf(item));
    if (node.type === 'mod_item') readItems(body, found);
    if (node.type === 'impl_item')
      readItems(body, found, /\w+(?=<|$)/.exec(node.get('type')?.text ?? '')?.[0], !!node.get('trait'));
    if (!name) continue;
    const value = node.get('value');
    if (value) found.routines.push(valueRoutine(name.text, rustCode(value), owner));
    if (node.type === 'function_item' && body) {
      found.routines.push({
        ...spanOf(node),
        name: name.text,
        role: 'function',
        owner,
        receiver: node.get('parameters')?.find('self_parameter') && 'self',
        isPrivate: !isTrait && !node.find('visibility_modifier'),
        parameters: parametersOf(node.get('parameters')),
        result: node.get('return_type')?.text,
        body: rustCode(body),
      });
    }
    if (node.type === 'struct_item' || node.type === 'enum_item') {
      const variants = body?.filter('enum_variant') ?? [];
      found.declarations.push({
        ...spanOf(item),
        name: name.text,
        nameSpan: spanOf(name),
        path: name.text,
        form: node.type === 'struct_item' ? 'record' : 'enum',
        modifiers,
        typeParameters: typeParametersIn(node.get('type_parameters')),
        constraints: node.find('where_clause')?.text,
        bases: [],
        fields: itemsIn(body).flatMap(fieldOf),
        values:
          variants.some((variant) => variant.get('body')) || body?.text.includes('#[cfg(')
            ? []
            : variants.map((variant) => variant.get('name')?.text ?? ''),
        body: body && spanOf(body),
      });
    }
  }
}

/** The grammar makes attributes siblings of what they are on. */
function itemsIn(list: Node | undefined): Item[] {
  const attributes: Node[] = [];
  return (list?.parts ?? []).flatMap((node) => {
    if (node.type === 'attribute_item') {
      attributes.push(node);
      return [];
    }
    const own = attributes.splice(0);
    const modifiers = [...own, ...node.filter('visibility_modifier')].map(({ text }) => text).join('\n');
    return { node, modifiers, start: (own[0] ?? node).start, end: node.end };
  });
}

function fieldOf({ node, modifiers, ...span }: Item): Field[] {
  const [name, type] = [node.get('name')?.text, node.get('type')?.text];
  if (node.type !== 'field_declaration' || !name || !type) return [];
  const presentType = /^(?:(?:std|core)::option::)?Option<([^]*)>$/.exec(type)?.[1]?.trim().replace(/,$/, '');
  const isNoState = modifiers.includes('#[cfg(');
  return [{ ...span, name, type, presentType, modifiers, isMutable: true, isParameter: true, isNoState }];
}
