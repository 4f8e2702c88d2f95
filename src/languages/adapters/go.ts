import type { Declaration, Field } from '../syntax';
import { spanOf, valueRoutine, type Adapter } from './adapter';
import { goCode, parametersOf } from './go-code';
import type { Node } from './node';

export const go: Adapter = {
  read(root, { declarations, routines }) {
    const constants = constantsByType(root);
    for (const node of root.parts) {
      const specs = node.type === 'type_declaration' ? node.filter('type_spec') : [];
      for (const spec of specs)
        declarations.push(declarationOf(node.find('(') ? spec : node, spec, constants));
      if (node.type === 'var_declaration') routines.push(valueRoutine('', goCode(node)));
      const [name, body] = [node.get('name')?.text, node.get('body')];
      if (!name || !body) continue;
      const [receiver] = parametersOf(node.get('receiver'));
      const result = node.get('result');
      routines.push({
        ...spanOf(node),
        name,
        role: 'function',
        owner: /\w+/.exec(receiver?.type ?? '')?.[0],
        receiver: receiver?.name,
        isPrivate: /^[a-z]/.test(name),
        parameters: parametersOf(node.get('parameters')),
        result: result?.type === 'parameter_list' ? parametersOf(result)[0]?.type : result?.text,
        body: goCode(body),
      });
    }
  },
};

function declarationOf(whole: Node, spec: Node, constants: ReadonlyMap<string, string[]>): Declaration {
  const name = spec.get('name') ?? spec;
  const list = spec.get('type')?.find('field_declaration_list');
  const members = list?.filter('field_declaration') ?? [];
  const values = constants.get(name.text) ?? [];
  return {
    ...spanOf(whole),
    name: name.text,
    nameSpan: spanOf(name),
    path: name.text,
    form: list ? 'record' : values.length > 0 ? 'enum' : 'other',
    modifiers: '',
    typeParameters: parametersOf(spec.get('type_parameters')).map((one) => ({
      name: one.name,
      text: `${one.name} ${one.type}`,
    })),
    bases: members.filter((member) => !member.get('name')).map((member) => member.get('type')?.text ?? ''),
    fields: members.flatMap(fieldsOf),
    values,
    body: list && spanOf(list),
  };
}

function fieldsOf(member: Node): Field[] {
  const type = member.get('type')?.text ?? '';
  const presentType = type === 'error' || type.startsWith('*') ? type : undefined;
  const shared = {
    ...spanOf(member),
    type,
    modifiers: member.get('tag')?.text ?? '',
    isMutable: true,
    isParameter: true,
  };
  const names = member.all('name').filter(({ isNamed }) => isNamed);
  if (names.length === 0)
    return [{ ...shared, name: /\w+(?=\[|$)/.exec(type)?.[0] ?? type, isNoState: true }];
  return names.map(({ text }) => ({ ...shared, name: text, presentType }));
}

/** Go's enums are constants of a named type. Bit masks and plain quantities are none. */
function constantsByType(root: Node): Map<string, string[]> {
  const constants = new Map<string, string[]>();
  for (const group of root.filter('const_declaration')) {
    let type: string | undefined;
    for (const spec of group.filter('const_spec')) {
      const value = spec.get('value')?.text;
      if (value !== undefined)
        type = /^(iota( ?\+ ?1)?|".*"|\d{1,2})$/.test(value) ? spec.get('type')?.text : undefined;
      const name = spec.get('name')?.text;
      if (type && name && name !== '_') constants.set(type, [...(constants.get(type) ?? []), name]);
    }
  }
  return constants;
}
