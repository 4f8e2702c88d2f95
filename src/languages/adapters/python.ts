import { splitOutside } from '../brackets';
import { walk, type Code, type Declaration, type Field, type Form, type Routine } from '../syntax';
import { pathIn, spanOf, typeParametersIn, valueRoutine, type Adapter, type Found } from './adapter';
import type { Node } from './node';
import { parametersOf, pythonCode } from './python-code';

const FORMS: readonly (readonly [Form, RegExp])[] = [
  ['enum', /\b(Int|Str)?Enum\b|\b(Text|Integer)Choices\b/],
  ['typed-dict', /\bTypedDict\b/],
  ['named-tuple', /\bNamedTuple\b/],
  ['pydantic', /\b(BaseModel|GenericModel|BaseSettings|SQLModel)\b/],
  ['other', /\bProtocol\b/],
  ['record', /@(\w+\.)*dataclass\b/],
  ['attrs', /@(attrs?\.(s|attrs|define|frozen|mutable)|define|frozen|mutable|attrs)\b/],
];

export const python: Adapter = {
  read(root, found) {
    for (const node of root.parts) readStatement(node, found);
  },
};

function readStatement(whole: Node, found: Found, owner?: string): void {
  const node = whole.get('definition') ?? whole;
  const name = node.get('name');
  if (name && node.type === 'class_definition') return readClass(whole, node, name, found, owner);
  if (name && node.type === 'function_definition') {
    const parameters = parametersOf(node.get('parameters'));
    const isMethod = owner && !/@(static|class)method/.test(decoratorsOf(whole));
    found.routines.push({
      ...spanOf(whole),
      name: name.text,
      role: name.text === '__init__' ? 'constructor' : 'function',
      owner,
      receiver: isMethod ? parameters[0]?.name : undefined,
      isPrivate: /^_(?!.*__$)/.test(name.text),
      parameters: isMethod || parameters[0]?.name === 'cls' ? parameters.slice(1) : parameters,
      result: node.get('return_type')?.text,
      body: pythonCode(node.get('body') ?? node),
    });
    return;
  }
  const [, alias, type] =
    /^(?:type )?(\w+)(?::\s*[\w.]*TypeAlias)?\s*=\s*([\w.]*Literal\[[^]*)$/.exec(node.text) ?? [];
  const values = literalsIn(type ?? '');
  if (alias && values.length > 0) {
    const span = spanOf(node);
    const empty = { modifiers: '', typeParameters: [], bases: [], fields: [] };
    found.declarations.push({
      ...span,
      ...empty,
      name: alias,
      nameSpan: span,
      path: pathIn(owner, alias),
      form: 'literals',
      values,
    });
  }
  found.routines.push(valueRoutine(/^\w+/.exec(node.text)?.[0] ?? '', pythonCode(node), owner));
}

function readClass(whole: Node, node: Node, name: Node, found: Found, outer?: string): void {
  const path = pathIn(outer, name.text);
  const statements = node.get('body')?.parts ?? [];
  const header = node.get('superclasses')?.parts ?? [];
  const bases = header.filter(({ type }) => type !== 'keyword_argument').map(({ text }) => text);
  const modifiers = `${decoratorsOf(whole)} ${node.get('superclasses')?.text ?? ''}`;
  const inherited = found.declarations.find(
    (base) => bases.includes(base.name) && /pydantic|typed-dict/.test(base.form),
  );
  const form = FORMS.find(([, pattern]) => pattern.test(modifiers))?.[0] ?? inherited?.form ?? 'class';
  for (const statement of statements) readStatement(statement, found, path);

  const assignments = statements.flatMap((statement) => statement.filter('assignment'));
  const methods = found.routines.filter((routine) => routine.owner === path && routine.start >= whole.start);
  // A base in another file may be a model, whose constructor takes the annotated fields.
  const takesFields =
    form !== 'class' || (bases.length > 0 && methods.every(({ role }) => role !== 'constructor'));
  const own = assignments.flatMap((assignment) => declaredField(assignment, takesFields, modifiers) ?? []);
  const generic = /\bGeneric\[(.*?)\]/.exec(modifiers)?.[1] ?? '';
  const declaration: Declaration = {
    ...spanOf(whole),
    name: name.text,
    nameSpan: spanOf(name),
    path,
    form,
    modifiers,
    typeParameters: [
      ...typeParametersIn(node.get('type_parameters')),
      ...splitOutside(generic, ',').map((text) => ({ name: text, text })),
    ],
    bases,
    fields: form === 'enum' ? [] : withAssignedFields(own, methods),
    values: form === 'enum' ? assignments.flatMap((one) => /^[a-z]\w*(?=\s*=)/i.exec(one.text) ?? []) : [],
    body: spanOf(node.get('body') ?? node),
  };
  found.declarations.push(declaration);
}

function decoratorsOf(node: Node): string {
  return node
    .filter('decorator')
    .map(({ text }) => text)
    .join('\n');
}

function declaredField(node: Node, takesFields: boolean, header: string): Field | undefined {
  const name = node.get('left');
  const right = node.get('right');
  const written = node.get('type')?.text ?? '';
  if (name?.type !== 'identifier' || /ClassVar|InitVar|KW_ONLY/.test(written) || name.text === 'model_config')
    return undefined;
  const given = right && pythonCode(right);
  const isSpecified = /^(\w+\.)?([fF]ield|ib|attrib|PrivateAttr)\(/.test(right?.text ?? '');
  const initial =
    isSpecified && given?.kind === 'call'
      ? given.args.find(({ label, value }) => (label ?? 'default') === 'default' && value.kind !== 'other')
          ?.value
      : given;
  const type = /^(?:\w+\.)?(?:Not)?Required\[([^]*)\]$/.exec(written)?.[1] ?? written;
  const mayBeMissing = /NotRequired/.test(written) || (/total\s*=\s*False/.test(header) && type === written);
  const typed = typedAs(type, initial);
  return {
    ...spanOf(node),
    ...typed,
    ...(mayBeMissing && { holder: 'key', presentType: typed.presentType ?? type }),
    name: name.text,
    initial,
    modifiers: `${written} ${isSpecified ? right?.text : ''}`,
    isMutable: true,
    isParameter: takesFields && (written !== '' || isSpecified) && !/init\s*=\s*False/.test(node.text),
    isNoState: /^[A-Z_\d]+$|^__\w+__$/.test(name.text),
  };
}

/** Adds the fields that `__init__` gives a value. */
function withAssignedFields(declared: readonly Field[], methods: readonly Routine[]): Field[] {
  const fields = new Map(declared.map((field) => [field.name, field]));
  for (const { body, receiver, parameters } of methods.filter(({ role }) => role === 'constructor')) {
    const add = (span: Code, name: string, value: Code | undefined, written?: string): void => {
      const parameter = parameters.find((one) => value?.kind === 'name' && one.name === value.name);
      const typed = typedAs(written ?? parameter?.type ?? '', parameter ? parameter.initial : value);
      const known = fields.get(name);
      if (known && (known.type !== '' || known.presentType !== undefined || typed.presentType === undefined))
        return;
      const plain = { modifiers: '', isMutable: true, isParameter: false, isNoState: /^__\w+__$/.test(name) };
      fields.set(name, { ...spanOf(span), ...typed, ...plain, name });
    };
    walk(body, (code, parent) => {
      if (code.kind !== 'assign' || code.target.kind !== 'member') return;
      const { of, name } = code.target;
      const [annotation] = parent?.kind === 'other' ? parent.parts : [];
      const written =
        annotation?.kind === 'let' && annotation.start === code.start ? annotation.type : undefined;
      if (of?.kind === 'name' && of.name === receiver) add(code, name, code.value, written);
    });
  }
  return [...fields.values()];
}

/** A first value of `None` makes a field optional, whatever its annotation says. */
function typedAs(written: string, initial: Code | undefined): Pick<Field, 'type' | 'presentType'> {
  const first = initial?.kind === 'constant' ? initial.value : undefined;
  const type = written || (typeof first === 'boolean' ? 'bool' : '');
  return { type, presentType: withoutNone(type) ?? (first === null ? type : undefined) };
}

function withoutNone(type: string): string | undefined {
  const [, quote, quoted] = /^(["'])([^"']*)\1$/.exec(type) ?? [];
  if (quote && quoted) {
    const inner = withoutNone(quoted);
    return inner && quote + inner + quote;
  }
  const [, wrapper, inner = ''] = /^(?:\w+\.)?(Optional|Union|Annotated)\[([^]*)\]$/.exec(type) ?? [];
  if (wrapper === 'Optional') return inner.trim();
  if (wrapper === 'Annotated') return withoutNone(splitOutside(inner, ',')[0] ?? '');
  const members = wrapper ? splitOutside(inner, ',') : splitOutside(type.replace(/^\(([^]*)\)$/, '$1'), '|');
  const rest = members.filter((member) => member !== 'None');
  if (rest.length === members.length || rest.length === 0) return undefined;
  return wrapper && rest.length > 1 ? type.replace(inner, () => rest.join(', ')) : rest.join(' | ');
}

/** The strings of a `Literal[…]` that has nothing else. */
export function literalsIn(type: string): string[] {
  const items = splitOutside(/^(?:\w+\.)?Literal\[([^]*)\]$/.exec(type)?.[1] ?? '', ',');
  const values = items.flatMap((item) => /^(["'])([^"'\\]*)\1$/.exec(item)?.[2] ?? []);
  return values.length === items.length ? values : [];
}
