import { walk, type Field, type Routine } from '../syntax';
import { pathIn, spanOf, typeParametersIn, valueRoutine, type Adapter, type Found } from './adapter';
import { javaCode, parametersOf } from './java-code';
import type { Node } from './node';

const FORMS = {
  class_declaration: 'class',
  record_declaration: 'record',
  enum_declaration: 'enum',
  interface_declaration: 'other',
} as const;

export const java: Adapter = {
  read(root, found) {
    for (const node of root.parts) readMember(node, found);
  },
};

function readMember(node: Node, found: Found, owner?: string): void {
  const [name, body] = [node.get('name'), node.get('body')];
  const form = Object.entries(FORMS).find(([type]) => type === node.type)?.[1];
  const modifiers = modifiersOf(node);
  const receiver = /\bstatic\b/.test(modifiers) ? undefined : 'this';
  if (form && name && body) {
    const path = pathIn(owner, name.text);
    const members = [...body.parts, ...(body.find('enum_body_declarations')?.parts ?? [])];
    for (const member of members) readMember(member, found, path);
    const nulled = fieldsSetToNull(found.routines.filter((routine) => routine.owner === path));
    const holders =
      form === 'record' ? (node.get('parameters')?.parts ?? []) : body.filter('field_declaration');
    const takesAll = form === 'record' || /@(AllArgsConstructor|Value)\b/.test(modifiers);
    found.declarations.push({
      ...spanOf(node),
      name: name.text,
      nameSpan: spanOf(name),
      path,
      form,
      modifiers,
      typeParameters: typeParametersIn(node.get('type_parameters')),
      bases: node.get('superclass')?.parts.map(({ text }) => text) ?? [],
      fields: holders.flatMap((holder) =>
        fieldsOf(holder, nulled, takesAll, /@Value\b|\bmakeFinal\b/.test(modifiers)),
      ),
      values: body.filter('enum_constant').map((one) => one.get('name')?.text ?? ''),
      body: spanOf(body),
    });
  } else if (name && body && node.type !== 'enum_constant') {
    found.routines.push({
      ...spanOf(node),
      name: name.text,
      role: node.type === 'constructor_declaration' ? 'constructor' : 'function',
      owner,
      receiver,
      isPrivate: /\bprivate\b/.test(modifiers),
      parameters: parametersOf(node.get('parameters')),
      result:
        node.get('type') && `${modifiers.includes('@Nullable') ? '@Nullable ' : ''}${node.get('type')?.text}`,
      body: javaCode(body),
    });
  }
  for (const declarator of node.all('declarator')) {
    const value = declarator.get('value');
    if (value)
      found.routines.push(valueRoutine(declarator.get('name')?.text ?? '', javaCode(value), owner, receiver));
  }
}

function modifiersOf(node: Node): string {
  return node.find('modifiers')?.text ?? '';
}

function fieldsOf(
  holder: Node,
  nulled: ReadonlySet<string>,
  takesAll: boolean,
  isAllFinal: boolean,
): Field[] {
  const modifiers = modifiersOf(holder);
  const type = holder.get('type')?.text ?? '';
  if (/\bstatic\b/.test(modifiers)) return [];
  const isComponent = holder.type === 'formal_parameter';
  const isMutable = !isComponent && !isAllFinal && !/\bfinal\b/.test(modifiers);
  return (isComponent ? [holder] : holder.all('declarator')).map((declarator) => {
    const name = declarator.get('name')?.text ?? '';
    const value = declarator.get('value');
    const inside = heldBy(type);
    const isNullable =
      /@([\w.]+\.)?(Nullable|CheckForNull)\b/.test(`${modifiers} ${type}`) ||
      value?.text === 'null' ||
      (nulled.has(name) && !/^[a-z]+$/.test(type));
    return {
      ...spanOf(holder),
      name,
      type,
      presentType: inside ?? (isNullable ? type.replace(/@[\w.]+\s*/, '') : undefined),
      holder: inside ? 'optional' : undefined,
      initial: value && javaCode(value),
      modifiers,
      isMutable,
      isParameter: takesAll && (isMutable || !value),
    };
  });
}

/** What an `Optional` holds, as a type that a variable can have. */
function heldBy(type: string): string | undefined {
  const [, argument, primitive] =
    /^(?:java\.util\.)?Optional(?:<([^]*)>|(Int|Long|Double))$/.exec(type) ?? [];
  return primitive?.toLowerCase() ?? argument?.replace(/^\?\s*extends\s+/, '').replace(/^\?[^]*/, 'Object');
}

/** Any reference can be null. It is meant to be where the class says so, or passes `null` to its own constructor. */
function fieldsSetToNull(routines: readonly Routine[]): Set<string> {
  const names = new Set<string>();
  const constructors = routines.filter(({ role }) => role === 'constructor');
  for (const { name, type } of constructors.flatMap(({ parameters }) => parameters)) {
    if (type?.startsWith('@Nullable')) names.add(name);
  }
  for (const { body, owner } of routines) {
    walk(body, (code) => {
      if (
        code.kind === 'assign' &&
        code.value.kind === 'constant' &&
        code.value.value === null &&
        'name' in code.target
      ) {
        names.add(code.target.name);
      }
      if (
        code.kind !== 'make' ||
        (code.type !== 'this' && !`.${owner}`.endsWith(`.${code.type?.replace(/<.*/, '')}`))
      )
        return;
      const called = constructors.find(({ parameters }) => parameters.length === code.args.length);
      code.args.forEach(({ value }, index) => {
        if (value.kind === 'constant' && value.value === null)
          names.add(called?.parameters[index]?.name ?? '');
      });
    });
  }
  return names;
}
