import type { Field, Form } from '../syntax';
import {
  at,
  block,
  pathIn,
  spanOf,
  typeParametersIn,
  valueRoutine,
  type Adapter,
  type Found,
} from './adapter';
import { argumentsOf, kotlinCode, parametersOf, TYPES } from './kotlin-code';
import { prepareKotlin } from './kotlin-prepare';
import type { Node } from './node';

const HOLDER = /^(?:Mutable(?:StateFlow|LiveData|State)|mutableStateOf)\b(?:<([^]*)>)?$/;

export const kotlin: Adapter = {
  prepare: prepareKotlin,
  read(root, found) {
    for (const node of root.parts) readMember(node, found);
  },
};

function readMember(node: Node, found: Found, owner?: string, receiver?: string): void {
  const { routines } = found;
  const modifiers = modifiersOf(node);
  const shared = { ...spanOf(node), owner, receiver, isPrivate: /\bprivate\b/.test(modifiers) };
  if (/@\w*Preview/.test(modifiers)) found.testSpans.push(spanOf(node));
  switch (node.type) {
    case 'class_declaration':
    case 'object_declaration':
      return readClass(node, found, owner);
    case 'companion_object':
      return node.find('class_body')?.parts.forEach((member) => readMember(member, found, owner));
    case 'anonymous_initializer':
      routines.push({ ...shared, name: 'init', role: 'function', parameters: [], body: kotlinCode(node) });
      return;
    case 'secondary_constructor': {
      const body = block(node, node.filter('constructor_delegation_call', 'block').map(kotlinCode));
      routines.push({
        ...shared,
        name: 'constructor',
        role: 'constructor',
        parameters: parametersOf(node),
        body,
      });
      return;
    }
    case 'function_declaration': {
      const [, extended, name = ''] =
        /\bfun\s+(?:<.*?>\s*)?(?:([\w.]+)(?:<.*?>)?\??\.)?(\w+|`.*?`)\s*\(/.exec(node.text) ?? [];
      const body = node.find('function_body');
      const list = node.find('function_value_parameters') ?? node;
      const result = node.filter(...TYPES).find(({ start }) => start >= list.end)?.text;
      // Inside a class, an extension's bare names mostly still mean that class's members.
      const on = extended && !owner && { owner: extended, receiver: 'this' };
      if (body)
        routines.push({
          ...shared,
          ...on,
          name,
          role: 'function',
          parameters: parametersOf(node),
          result,
          body: kotlinCode(body),
        });
      return;
    }
    case 'property_declaration': {
      const name = node.find('variable_declaration')?.parts[0]?.text ?? '';
      const value = initialOf(node);
      if (value) routines.push(valueRoutine(name, kotlinCode(value), owner, receiver));
      for (const accessor of node.filter('getter', 'setter')) {
        const body = accessor.find('function_body');
        const parameters = accessor.filter('identifier').map(({ text }) => ({ name: text }));
        if (body) routines.push({ ...shared, name, role: 'function', parameters, body: kotlinCode(body) });
      }
    }
  }
}

function readClass(node: Node, found: Found, outer?: string): void {
  const name = node.get('name');
  if (!name) return;
  const path = pathIn(outer, name.text);
  const body = node.find('class_body', 'enum_class_body');
  const modifiers = modifiersOf(node);
  const supers = node.find('delegation_specifiers')?.parts ?? [];
  const parameters = node.find('primary_constructor')?.descendants('class_parameter') ?? [];
  for (const member of body?.parts ?? []) readMember(member, found, path, 'this');
  for (const call of supers.flatMap((one) => one.filter('constructor_invocation'))) {
    const made = at(call, {
      kind: 'make',
      type: call.parts[0]?.text,
      args: argumentsOf(call),
      isLiteral: false,
    });
    found.routines.push(valueRoutine(name.text, made, path));
  }
  found.declarations.push({
    ...spanOf(node),
    name: name.text,
    nameSpan: spanOf(name),
    path,
    form: formOf(node, modifiers),
    modifiers,
    typeParameters: typeParametersIn(node.find('type_parameters')),
    constraints: node.find('type_constraints')?.text,
    bases: supers.map(({ text }) => text.replace(/\([^]*/, '')),
    fields: [...parameters, ...(body?.filter('property_declaration') ?? [])].flatMap(fieldOf),
    values: body?.filter('enum_entry').map((entry) => entry.find('identifier')?.text ?? '') ?? [],
    body: body && spanOf(body),
  });
}

function formOf(node: Node, modifiers: string): Form {
  if (/\benum\b/.test(modifiers)) return 'enum';
  return node.find('interface') ? 'other' : /\bdata\b/.test(modifiers) ? 'record' : 'class';
}

function modifiersOf(node: Node): string {
  return node.find('modifiers')?.text ?? '';
}

function initialOf(node: Node): Node | undefined {
  return node.after('=') ?? node.find('property_delegate')?.parts[0];
}

function fieldOf(node: Node): Field[] {
  const variable = node.find('variable_declaration') ?? node;
  const name = variable.find('identifier')?.text;
  if (!name) return [];
  const written = variable.find(...TYPES)?.text;
  const value = initialOf(node);
  const isDelegated = node.find('property_delegate') !== undefined;
  const held = HOLDER.exec(
    value?.find('value_arguments')
      ? value.parts
          .slice(0, -1)
          .map(({ text }) => text)
          .join('')
      : '',
  );
  const first = held && value ? argumentsOf(value)[0]?.value : value && kotlinCode(value);
  const isFlow = held !== null && !isDelegated;
  const inferred =
    first?.kind === 'constant' && first.value !== null ? 'Boolean' : typeOfValue(value, held !== null);
  const type = (isFlow ? (held[1] ?? HOLDER.exec(written ?? '')?.[1]) : (written ?? held?.[1])) ?? inferred;
  const isParameter = node.type === 'class_parameter';
  const isMutable = isFlow || node.find('var') !== undefined;
  const isStored = isParameter
    ? node.find('val', 'var')
    : isMutable && !node.find('getter') && (!isDelegated || held);
  return [
    {
      ...spanOf(node),
      name,
      type,
      presentType: type.endsWith('?') ? type.slice(0, -1) : undefined,
      initial: first,
      holder: isFlow ? 'flow' : undefined,
      modifiers: `${modifiersOf(node)} ${node.find('setter')?.find('modifiers')?.text ?? ''}`,
      isMutable,
      isParameter,
      // LiveData is null until it is set, whatever its type says. Code that has only the base sets an `override var`.
      isNoState:
        !isStored ||
        (isMutable && /\boverride\b/.test(modifiersOf(node))) ||
        (isFlow && value?.text.startsWith('MutableLiveData')),
    },
  ];
}

/** The type in `Status.Idle` or `UiState()`, alone or in a holder. */
function typeOfValue(value: Node | undefined, isHeld: boolean): string {
  const text = (isHeld ? value?.find('value_arguments')?.parts[0] : value)?.text ?? '';
  return /^([A-Z][\w.]*)(?:\.[A-Z]\w*$|\()/.exec(text)?.[1] ?? '';
}
