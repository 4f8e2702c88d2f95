import type { Field, Form } from '../syntax';
import { blank, pathIn, spanOf, typeParametersIn, valueRoutine, type Adapter, type Found } from './adapter';
import type { Node } from './node';
import { bindingsOf, parametersOf, swiftCode } from './swift-code';

const OBSERVED = /@(State|Published)\b/;
const SUPPLIED =
  /@(Environment\w*|Binding|Bindable|AppStorage|SceneStorage|FocusState|GestureState|IB\w+|Query|NSManaged)\b|\b(weak|lazy|unowned)\b/;

export const swift: Adapter = {
  // The grammar knows neither macros, nor `#if` within an expression. Every branch is kept.
  prepare: (text) =>
    text
      .replace(/^[ \t]*#(if|elseif|else|endif)\b.*/gm, blank)
      .replace(/\bnonisolated(\(\w+\))?(?=\s)/g, blank)
      .replace(/#(un)?available\([^)]*\)/g, (check) => 'available'.padEnd(check.length))
      .replace(/#(?=(Preview|expect|require|Predicate)\b)/g, '_'),
  read(root, found) {
    for (const node of root.parts) readMember(node, found);
  },
};

function readMember(node: Node, found: Found, owner?: string): void {
  const modifiers = modifiersOf(node);
  const receiver = owner && !/\b(static|class)\b/.test(modifiers) ? 'self' : undefined;
  const shared = { ...spanOf(node), owner, receiver, isPrivate: /\b(file)?private\b(?!\()/.test(modifiers) };
  const body = node.get('body');
  if (node.type === 'class_declaration') return readType(node, found, owner);
  if (body && /^(function|init|deinit)_declaration$/.test(node.type)) {
    found.routines.push({
      ...shared,
      name: node.get('name')?.text ?? 'deinit',
      role: node.type === 'init_declaration' ? 'constructor' : 'function',
      parameters: parametersOf(node),
      result: node.after('->')?.text,
      body: swiftCode(body),
    });
  } else if (node.type === 'property_declaration') {
    for (const { name, type, value } of bindingsOf(node)) {
      if (value) found.routines.push(valueRoutine(name.text, swiftCode(value), owner, receiver));
      const computed = node.find('computed_property', 'willset_didset_block');
      if (!computed) continue;
      const own = computed.type === 'computed_property' ? name.text : `${name.text}.didSet`;
      found.routines.push({
        ...shared,
        name: own,
        role: 'function',
        parameters: [],
        result: type,
        body: swiftCode(computed),
      });
    }
  } else if (node.text.startsWith('#Preview')) {
    found.testSpans.push(spanOf(node));
  } else if (!owner) {
    found.routines.push(valueRoutine('', swiftCode(node)));
  }
}

function readType(node: Node, found: Found, outer?: string): void {
  const [name, body, kind] = [node.get('name'), node.get('body'), node.get('declaration_kind')?.text];
  if (!name || !body) return;
  const path = pathIn(outer, name.text);
  const bases = node.filter('inheritance_specifier').map(({ text }) => text);
  if (bases.includes('PreviewProvider')) found.testSpans.push(spanOf(node));
  for (const member of body.parts) readMember(member, found, path);
  if (kind === 'extension') return;
  const cases = body.filter('enum_entry');
  const properties = body
    .filter('property_declaration')
    .filter((one) => !/\b(static|class)\b/.test(modifiersOf(one)));
  const isView = bases.some(
    (base) => /^(View|ViewModifier|App|Scene|\w+Representable)$/.test(base) && base !== 'RawRepresentable',
  );
  const form: Form = kind === 'enum' ? 'enum' : kind === 'struct' && !isView ? 'record' : 'class';
  const isConditional = ({ start }: Node): boolean => {
    const before = body.text.slice(0, start - body.start);
    return before.split(/^\s*#if\b/m).length > before.split(/^\s*#endif\b/m).length;
  };
  const isMemberwise = kind === 'struct' && !body.find('init_declaration');
  found.declarations.push({
    ...spanOf(node),
    name: name.text,
    nameSpan: spanOf(name),
    path,
    form,
    modifiers: `${modifiersOf(node)} ${kind}`,
    typeParameters: typeParametersIn(node.find('type_parameters')),
    bases,
    fields: properties
      .filter((one) => !one.find('computed_property'))
      .flatMap((one) =>
        fieldsOf(one, isView, isMemberwise).map((field) =>
          isConditional(one) ? { ...field, isNoState: true, modifiers: `#if ${field.modifiers}` } : field,
        ),
      ),
    values: cases.some((one) => one.get('data_contents') ?? isConditional(one))
      ? []
      : cases.flatMap((one) => one.all('name').map(({ text }) => text)),
    body: spanOf(body),
  });
}

function modifiersOf(node: Node): string {
  return node.find('modifiers')?.text ?? '';
}

function fieldsOf(node: Node, isView: boolean, isMemberwise: boolean): Field[] {
  const modifiers = modifiersOf(node);
  const isMutable = node.find('value_binding_pattern')?.text === 'var';
  return bindingsOf(node).map(({ name, type: written, value }) => {
    const guessed =
      value?.type === 'boolean_literal'
        ? 'Bool'
        : /^([A-Z][\w.]*?)(\.[a-z]\w*$|\()/.exec(value?.text ?? '')?.[1];
    const type = written ?? guessed ?? '';
    return {
      ...spanOf(node),
      name: name.text,
      type,
      presentType: /^(?:Optional<([^]*)>|((?!\(.*\)\s*->)[^]*|\(.*\))\?)$/.exec(type)?.slice(1).join(''),
      initial: value && swiftCode(value),
      modifiers,
      isMutable,
      isParameter: isMemberwise && (isMutable || !value),
      isNoState: isView ? !OBSERVED.test(modifiers) : SUPPLIED.test(modifiers) || (!isMutable && !!value),
    };
  });
}
