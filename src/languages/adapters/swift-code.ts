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
  asserted,
  assignment,
  at,
  block,
  constant,
  lambda,
  named,
  not,
  other,
  something,
  switchOn,
  thrown,
  type Arm,
} from './adapter';
import type { Node } from './node';
import { assemble, withPostfix, type Term } from './precedence';
import { arm, bound, condition } from './swift-patterns';

export function swiftCode(node: Node): Code {
  return assemble(termsOf(node), node);
}

function termsOf(node: Node): Term[] {
  const [first, last] = [node.children[0], node.children.at(-1)];
  if (!first || !last) return [single(node)];
  const postfix = (apply: (operand: Code, span: Span) => Code): Term[] =>
    withPostfix(termsOf(first), node.end, apply);
  const prefix = (apply: (value: Code) => Code): Term[] => [
    { kind: 'prefix', start: node.start, apply },
    ...termsOf(last),
  ];
  if (node.get('lhs') || node.type === 'nil_coalescing_expression') {
    return [...termsOf(first), { kind: 'infix', operator: node.get('op')?.text ?? '??' }, ...termsOf(last)];
  }
  switch (node.type) {
    case 'ternary_expression':
      return [
        ...termsOf(first),
        { kind: 'infix', operator: '?', middle: swiftCode(node.get('if_true') ?? last) },
        ...termsOf(last),
      ];
    case 'await_expression':
      return prefix((value) => at(value, { kind: 'await', value }));
    case 'try_expression':
      return first.text === 'try?' ? prefix((value) => maybe(value, value)) : termsOf(last);
    case 'prefix_expression': {
      if (first.text === '!') return prefix(not);
      if (first.text === '&') return prefix((value) => at(value, { kind: 'lend', value }));
      const [head, ...rest] = termsOf(last);
      return first.text === '.' && head && 'end' in head ? [implicitMember(head), ...rest] : termsOf(last);
    }
    case 'postfix_expression':
      return postfix((value, span) => at(span, { kind: 'force', value }));
    case 'as_expression':
      return postfix((value, span) =>
        node.find('as_operator')?.text === 'as?' ? maybe(span, value) : value,
      );
    case 'navigation_expression': {
      const name = last.get('suffix')?.text ?? '';
      return postfix((of, span) => {
        // `$model.isShown` lends the field.
        const member = at(span, {
          kind: 'member',
          of: of.kind === 'lend' ? of.value : of,
          name,
          isSafe: !!node.find('?'),
        });
        return of.kind === 'lend' || name.startsWith('$') ? lent(member) : member;
      });
    }
    case 'call_expression':
      return postfix((callee, span) => {
        const isSubscript = last.text.startsWith('[');
        return idiom({
          ...span,
          kind: 'call',
          callee: isSubscript ? at(span, { kind: 'member', of: callee, name: '[]' }) : callee,
          args: argumentsOf(last),
        });
      });
    default:
      return [single(node)];
  }
}

function single(node: Node): Code {
  const { parts, text } = node;
  const code = (child: Node | undefined): Code => (child ? swiftCode(child) : other(node));
  const statements = (): Code => code(node.find('statements'));
  switch (node.type) {
    case 'boolean_literal':
      return constant(node, text === 'true');
    case 'nil':
      return constant(node, null);
    case 'simple_identifier':
      return /^\$\D/.test(text) ? lent(named(node)) : named(node);
    case 'self_expression':
    case 'super_expression':
      return at(node, { kind: 'name', name: 'self' });
    case 'constructor_expression':
      return at(node, {
        kind: 'make',
        type: parts[0]?.text,
        args: argumentsOf(parts.at(-1)),
        isLiteral: false,
      });
    case 'tuple_expression':
      return node.all('value').length === 1
        ? code(node.get('value'))
        : something(node, node.all('value').map(code));
    case 'directly_assignable_expression':
      return code(parts[0]);
    case 'assignment':
      return assign(node, code(node.get('target')), code(node.get('result')));
    case 'property_declaration':
      return other(
        node,
        bindingsOf(node).map(({ name, type, value }) =>
          at(node, { kind: 'let', name: name.text, type, value: value && code(value) }),
        ),
      );
    case 'statements':
      return block(node, parts.map(code));
    case 'function_body':
      return statements();
    case 'computed_property':
      return node.find('statements')
        ? statements()
        : other(
            node,
            parts.map((one) => lambda(one, [], code(one))),
          );
    case 'if_statement': {
      const otherwise = node.find('else');
      const bodies = node.filter('statements', 'if_statement');
      const no = otherwise && bodies.find(({ start }) => start >= otherwise.end);
      return at(node, {
        kind: 'if',
        test: condition(node, swiftCode),
        yes: code(bodies.find((one) => one !== no)),
        no: no && code(no),
      });
    }
    case 'guard_statement':
      return at(node, {
        kind: 'if',
        test: not(condition(node, swiftCode)),
        yes: statements(),
        isGuard: true,
      });
    case 'switch_statement': {
      const value = code(node.get('expr'));
      const arms = (subject: (span: Span) => Code): Arm[] =>
        node.filter('switch_entry').map((entry) => arm(entry, subject, value, swiftCode));
      return switchOn(node, value, arms, { isExhaustive: true, endsBreak: true });
    }
    case 'control_transfer_statement': {
      const how = (['throw', 'break', 'continue'] as const).find((word) => text.startsWith(word)) ?? 'return';
      const value = node.children[1];
      return at(node, { kind: 'exit', how, value: value && code(value) });
    }
    case 'do_statement':
      return at(node, { kind: 'try', body: statements(), handlers: node.filter('catch_block').map(code) });
    case 'catch_block':
      return block(node, [
        at(node, { kind: 'let', name: 'error' }),
        ...bound(node.get('error')),
        statements(),
      ]);
    case 'for_statement': {
      const items = code(node.get('collection'));
      return other(node, [
        items,
        at(node, { kind: 'loop', value: block(node, [...bound(node.get('item'), items), statements()]) }),
      ]);
    }
    case 'while_statement':
      return at(node, {
        kind: 'loop',
        value: at(node, { kind: 'if', test: condition(node, swiftCode), yes: statements() }),
      });
    case 'lambda_literal': {
      const parameters = node
        .get('type')
        ?.descendants('lambda_parameter')
        .map((one) => ({ name: one.parts[0]?.text ?? '', type: one.after(':')?.text }));
      return lambda(node, parameters ?? [{ name: '$0' }], statements());
    }
    case 'function_declaration':
      return lambda(node, parametersOf(node), code(node.get('body')));
    default:
      return something(node, parts.map(code));
  }
}

export interface Binding {
  readonly name: Node;
  type?: string;
  value?: Node;
}

/** Each name of `var a: Bool, b = false`. */
export function bindingsOf(node: Node): Binding[] {
  const bindings: Binding[] = [];
  for (const child of node.children) {
    const last = bindings.at(-1);
    if (child.type === 'pattern') bindings.push({ name: child });
    else if (last && child.type === 'type_annotation') last.type = child.text.slice(1).trim();
    else if (last && child.field === 'value') last.value ??= child;
  }
  return bindings;
}

export function parametersOf({ children }: Node): Parameter[] {
  return children.flatMap((node, index) => {
    const [, label, name = '', type] =
      /^(?:(\S+)\s+)?(\S+?)\s*:\s*([^]*)$/.exec(node.type === 'parameter' ? node.text : '') ?? [];
    const initial = children[index + 1]?.type === '=' ? children[index + 2] : undefined;
    return type ? { name, label, type, initial: initial && swiftCode(initial) } : [];
  });
}

const maybe = (span: Span, of: Code): Code => at(span, { kind: 'member', of, name: '', isSafe: true });

function lent(value: Code): Code {
  const isNamed = value.kind === 'name' || value.kind === 'member';
  return at(value, {
    kind: 'lend',
    value: isNamed ? { ...value, name: value.name.replace(/^\$/, '') } : value,
  });
}

/** `.loading`, and what the grammar has already joined to it. */
function implicitMember(code: Code): Code {
  if (code.kind === 'name') return at(code, { kind: 'member', name: code.name });
  if (code.kind === 'call') return idiom({ ...code, callee: implicitMember(code.callee) });
  return code.kind === 'member' && code.of ? { ...code, of: implicitMember(code.of) } : code;
}

function argumentsOf(suffix: Node | undefined): Argument[] {
  const listed = (suffix?.find('value_arguments')?.parts ?? []).map((one) => ({
    label: one.get('name')?.text,
    value: swiftCode(one.get('value') ?? one.parts[0] ?? one.children[0] ?? one),
  }));
  return [...listed, ...(suffix?.filter('lambda_literal') ?? []).map((one) => ({ value: swiftCode(one) }))];
}

function idiom(call: CodeOf<'call'>): Code {
  const name = calledName(call);
  const receiver = receiverOf(call);
  const first = call.args[0]?.value;
  if (name === 'init') {
    const type = receiver && dottedName(receiver);
    return at(call, {
      kind: 'make',
      type: type === 'self' ? 'this' : type,
      args: call.args,
      isLiteral: false,
    });
  }
  if (receiver) return name === 'toggle' && !first ? assignment(call, '=', receiver, not(receiver)) : call;
  if (name === 'defer' && first?.kind === 'lambda') return at(call, { kind: 'defer', value: first.body });
  if (/^(precondition|assert)$/.test(name) && first) return asserted(call, first);
  return /^(fatalError|preconditionFailure|assertionFailure)$/.test(name) ? thrown(call) : call;
}

/** `_isOn = State(initialValue: x)` gives `isOn` its value. */
function assign(node: Node, target: Code, value: Code): Code {
  const [initial] = value.kind === 'call' || value.kind === 'make' ? value.args : [];
  if (initial && /^(initial|wrapped)Value$/.test(initial.label ?? ''))
    return assignment(node, '=', target, initial.value);
  return assignment(node, node.get('operator')?.type, target, value);
}
