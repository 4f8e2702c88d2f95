import {
  calledName,
  dottedName,
  receiverOf,
  type Argument,
  type Code,
  type CodeOf,
  type Parameter,
  type Span,
} from '../syntax';
import {
  allOf,
  asserted,
  assignment,
  at,
  binary,
  block,
  constant,
  declared,
  isNothing,
  joined,
  lambda,
  named,
  not,
  other,
  something,
  spanOf,
  switchOn,
  type Arm,
} from './adapter';
import type { Node } from './node';

export function javaCode(node: Node): Code {
  const { parts } = node;
  const code = (child: Node | undefined): Code => (child ? javaCode(child) : other(node));
  const part = (field: string): Code => code(node.get(field));
  const optional = (child: Node | undefined): Code | undefined => child && javaCode(child);
  const args = (): Argument[] => (node.get('arguments')?.parts ?? []).map((one) => ({ value: code(one) }));
  switch (node.type) {
    case 'true':
    case 'false':
      return constant(node, node.type === 'true');
    case 'null_literal':
      return constant(node, null);
    case 'identifier':
    case 'this':
      return named(node);
    case 'super':
      return at(node, { kind: 'name', name: 'this' });
    case 'field_access':
      if (node.get('field')?.type === 'this') return part('field');
      return at(node, { kind: 'member', of: part('object'), name: node.get('field')?.text ?? '' });
    case 'method_invocation': {
      const name = node.get('name') ?? node;
      const of = optional(node.get('object'));
      const callee = of
        ? at({ start: node.start, end: name.end }, { kind: 'member', of, name: name.text })
        : named(name);
      return idiom({ ...spanOf(node), kind: 'call', callee, args: args() });
    }
    case 'object_creation_expression':
    case 'explicit_constructor_invocation': {
      const type = (node.get('type') ?? node.get('constructor'))?.text;
      const made = at(node, { kind: 'make', type, args: args(), isLiteral: false });
      return node.find('class_body') ? something(node, [made, code(node.find('class_body'))]) : made;
    }
    case 'expression_statement':
    case 'parenthesized_expression':
    case 'finally_clause':
    case 'yield_statement':
      return code(parts[0]);
    case 'cast_expression':
      return part('value');
    case 'unary_expression':
      return node.find('!')
        ? at(node, { kind: 'not', value: part('operand') })
        : something(node, [part('operand')]);
    case 'binary_expression':
      return binary(node.get('operator')?.type, part('left'), part('right'));
    case 'assignment_expression':
      return assignment(node, node.get('operator')?.type, part('left'), part('right'));
    case 'local_variable_declaration': {
      const type = node.get('type')?.text;
      return other(
        node,
        node.all('declarator').map((one) =>
          at(one, {
            kind: 'let',
            name: one.get('name')?.text ?? '',
            type: type === 'var' ? undefined : type,
            value: optional(one.get('value')),
          }),
        ),
      );
    }
    case 'catch_formal_parameter':
      return declared(node.get('name') ?? node);
    case 'block':
    case 'constructor_body':
    case 'catch_clause':
      return block(node, parts.map(code));
    case 'if_statement':
    case 'ternary_expression':
      return at(node, {
        kind: 'if',
        test: part('condition'),
        yes: part('consequence'),
        no: optional(node.get('alternative')),
      });
    case 'switch_expression':
      return switchOn(node, part('condition'), (subject) => arms(node.get('body')?.parts ?? [], subject), {
        endsBreak: true,
      });
    case 'assert_statement':
      return asserted(node, code(parts[0]));
    case 'return_statement':
    case 'throw_statement':
      return at(node, {
        kind: 'exit',
        how: node.type === 'throw_statement' ? 'throw' : 'return',
        value: optional(parts[0]),
      });
    case 'break_statement':
    case 'continue_statement':
      return at(node, { kind: 'exit', how: node.type === 'break_statement' ? 'break' : 'continue' });
    case 'try_statement':
    case 'try_with_resources_statement':
      return at(node, {
        kind: 'try',
        body: part('body'),
        handlers: node.filter('catch_clause').map(code),
        cleanup: optional(node.find('finally_clause')),
      });
    case 'enhanced_for_statement': {
      const item = at(node, {
        kind: 'let',
        name: node.get('name')?.text ?? '',
        type: node.get('type')?.text,
      });
      return other(node, [
        part('value'),
        at(node, { kind: 'loop', value: block(node, [item, part('body')]) }),
      ]);
    }
    case 'while_statement':
      return at(node, {
        kind: 'loop',
        value: at(node, { kind: 'if', test: part('condition'), yes: part('body') }),
      });
    case 'for_statement':
    case 'do_statement':
      return at(node, { kind: 'loop', value: block(node, parts.map(code)) });
    case 'lambda_expression':
    case 'method_declaration':
      return lambda(node, parametersOf(node.get('parameters')), part('body'));
    case 'method_reference': {
      const callee = at(node, { kind: 'member', of: code(parts[0]), name: parts.at(-1)?.text ?? '' });
      return lambda(node, [], at(node, { kind: 'call', callee, args: [] }));
    }
    default:
      return something(node, parts.map(code));
  }
}

export function parametersOf(list: Node | undefined): Parameter[] {
  return (list?.type === 'identifier' ? [list] : (list?.parts ?? [])).map((node) => {
    const type = node.get('type')?.text;
    return {
      name: (node.get('name') ?? node).text,
      type: type && (/@Nullable\b/.test(node.text) ? `@Nullable ${type}` : type),
    };
  });
}

function idiom(call: CodeOf<'call'>): Code {
  const name = calledName(call);
  const receiver = receiverOf(call);
  const first = call.args[0]?.value;
  if (receiver && /^(java\.util\.)?Optional(Int|Long|Double)?$/.test(dottedName(receiver) ?? '')) {
    if (name === 'empty') return constant(call, null);
    if (first) return name === 'of' ? at(call, { kind: 'some', value: first }) : first;
  }
  if (first && /^(requireNonNull|checkNotNull)$/.test(name)) return at(call, { kind: 'force', value: first });
  if (first && /^check(State|Argument)$/.test(name)) return asserted(call, first);
  if (!receiver) return call;
  if (name === 'isPresent') return not(isNothing(receiver));
  if (name === 'orElseThrow') return at(call, { kind: 'force', value: receiver });
  if (name === 'equals' && first && call.args.length === 1) return joined('equals', receiver, first);
  return (name === 'build' && built(call, receiver, [])) || call;
}

/** `Job.builder().done(true).build()`, as a literal. */
function built(span: Span, step: Code, args: readonly Argument[]): Code | undefined {
  const before = step.kind === 'call' && receiverOf(step);
  if (!before) return undefined;
  const label = calledName(step);
  if (label === 'builder') return at(span, { kind: 'make', type: dottedName(before), args, isLiteral: true });
  if (label === 'toBuilder') return at(span, { kind: 'make', args, base: before, isLiteral: true });
  const [only, more] = step.args;
  return only && !more ? built(span, before, [{ label, value: only.value }, ...args]) : undefined;
}

/** A label without statements shares those of the next. */
function arms(groups: readonly Node[], subject: (span: Span) => Code): Arm[] {
  const labels: Node[] = [];
  return groups.flatMap((group) => {
    labels.push(...group.filter('switch_label'));
    const statements = group.parts.filter(({ type }) => type !== 'switch_label');
    if (statements.length === 0) return [];
    const own = labels.splice(0);
    const tests = own
      .flatMap(({ parts }) => parts)
      .map((label) =>
        joined(
          'equals',
          subject(label),
          at(label, { kind: 'member', name: label.text.replace(/^.*\./, '') }),
        ),
      );
    const isDefault = own.some((label) => label.find('default'));
    return {
      test: isDefault ? undefined : allOf('or', group, tests),
      body: block(group, statements.map(javaCode)),
    };
  });
}
