import {
  calledName,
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
  switchOn,
  thrown,
  type Arm,
} from './adapter';
import type { Node } from './node';

export function rustCode(node: Node): Code {
  const { parts } = node;
  const code = (child: Node | undefined): Code => (child ? rustCode(child) : other(node));
  const part = (field: string): Code => code(node.get(field));
  const optional = (child: Node | undefined): Code | undefined => child && rustCode(child);
  switch (node.type) {
    case 'boolean_literal':
      return constant(node, node.text === 'true');
    case 'identifier':
    case 'self':
      return node.text === 'None' ? constant(node, null) : named(node);
    case 'field_expression':
      return at(node, { kind: 'member', of: part('value'), name: node.get('field')?.text ?? '' });
    case 'scoped_identifier':
      return at(node, { kind: 'member', of: part('path'), name: node.get('name')?.text ?? '' });
    case 'index_expression': {
      const callee = at(node, { kind: 'member', of: code(parts[0]), name: '[]' });
      return at(node, { kind: 'call', callee, args: [{ value: code(parts[1]) }] });
    }
    case 'call_expression': {
      const args = (node.get('arguments')?.parts ?? []).map((one) => ({ value: code(one) }));
      return idiom({ start: node.start, end: node.end, kind: 'call', callee: part('function'), args });
    }
    case 'struct_expression':
      return structLiteral(node);
    case 'macro_invocation':
      return macro(node);
    case 'generic_function':
    case 'expression_statement':
    case 'parenthesized_expression':
    case 'else_clause':
    case 'unsafe_block':
    case 'try_expression':
      return code(parts[0]);
    case 'reference_expression':
      return node.find('mutable_specifier')
        ? at(node, { kind: 'lend', value: part('value') })
        : part('value');
    case 'unary_expression':
      return node.find('!') ? at(node, { kind: 'not', value: code(parts[0]) }) : code(parts[0]);
    case 'binary_expression':
      return binary(node.get('operator')?.type, part('left'), part('right'));
    case 'await_expression':
      return at(node, { kind: 'await', value: code(parts[0]) });
    case 'assignment_expression':
    case 'compound_assignment_expr':
      return assignment(node, node.find('=')?.type, part('left'), part('right'));
    case 'let_declaration':
      return binding(node);
    case 'let_condition':
      return matching(node.get('pattern') ?? node, unlent(part('value')));
    case 'let_chain':
      return allOf('and', node, parts.map(code));
    case 'block':
      return block(node, parts.map(code));
    case 'if_expression':
      return at(node, {
        kind: 'if',
        test: part('condition'),
        yes: part('consequence'),
        no: optional(node.get('alternative')),
      });
    case 'match_expression':
      return match(node);
    case 'return_expression':
      return at(node, {
        kind: 'exit',
        how: parts[0]?.text.startsWith('Err(') ? 'throw' : 'return',
        value: optional(parts[0]),
      });
    case 'break_expression':
    case 'continue_expression':
      return at(node, { kind: 'exit', how: node.type === 'break_expression' ? 'break' : 'continue' });
    case 'for_expression': {
      const items = part('value');
      const value = block(node, [...bound(node.get('pattern'), items), part('body')]);
      return other(node, [items, at(node, { kind: 'loop', value })]);
    }
    case 'while_expression':
      return at(node, {
        kind: 'loop',
        value: at(node, { kind: 'if', test: part('condition'), yes: part('body') }),
      });
    case 'loop_expression':
      return at(node, { kind: 'loop', value: part('body') });
    case 'closure_expression':
    case 'function_item':
      return lambda(node, parametersOf(node.get('parameters')), part('body'));
    case 'async_block':
      return lambda(node, [], code(node.find('block')));
    default:
      return other(node, parts.map(code));
  }
}

export function parametersOf(list: Node | undefined): Parameter[] {
  return (list?.parts ?? [])
    .filter(({ type }) => type !== 'self_parameter' && type !== 'attribute_item')
    .map((node) => ({ name: (node.get('pattern') ?? node).text, type: node.get('type')?.text }));
}

const unlent = (code: Code): Code => (code.kind === 'lend' ? code.value : code);

/** The methods of `Option`, as what they mean. */
function idiom(call: CodeOf<'call'>): Code {
  const span: Span = call;
  const name = calledName(call);
  const value = receiverOf(call);
  const first = call.args[0]?.value;
  if (name === 'Some' && first) return at(span, { kind: 'some', value: first });
  if (/^((debug_)?assert|ensure)_$/.test(name) && first) return asserted(span, first);
  if (!value) return call;
  if (name === 'is_none') return isNothing(value);
  if (name === 'is_some') return not(isNothing(value));
  if (name === 'is_some_and') return joined('and', not(isNothing(value)), first ?? other(span));
  if (name === 'map' && value.kind === 'if') return mapped(call, value);
  const outcome = call.args.length === 0 && outcomeOf(call, name, value);
  if (outcome) return outcome;
  if (name === 'unwrap' || name === 'expect') return at(span, { kind: 'force', value });
  if (/^then(_some)?$/.test(name) && first) {
    return at(span, {
      kind: 'if',
      test: value,
      yes: at(first, { kind: 'some', value: first }),
      no: constant(span, null),
    });
  }
  return call;
}

/** `is_ok`, `is_err`, `ok` and `err` of one named `Result` all turn on the same question. */
function outcomeOf(span: Span, method: string, receiver: Code): Code | undefined {
  const isView = receiver.kind === 'call' && /^(as_ref|as_deref|clone)$/.test(calledName(receiver));
  const result = isView ? receiverOf(receiver) : receiver;
  if (result?.kind !== 'name' || !/^(is_)?(ok|err)$/.test(method)) return undefined;
  const isOk = at(result, { kind: 'member', of: result, name: 'is_ok' });
  const test = method.endsWith('ok') ? isOk : not(isOk);
  if (method.startsWith('is_')) return test;
  return at(span, {
    kind: 'if',
    test,
    yes: at(span, { kind: 'some', value: other(span) }),
    no: constant(span, null),
  });
}

/** `map` changes what an `Option` holds, and not whether it holds something. */
function mapped(call: CodeOf<'call'>, option: CodeOf<'if'>): Code {
  if (option.yes.kind !== 'some' || option.no?.kind !== 'constant') return call;
  const parts = [option.yes.value, ...call.args.map(({ value }) => value)];
  return { ...option, end: call.end, yes: at(call, { kind: 'some', value: other(call, parts) }) };
}

function structLiteral(node: Node): Code {
  const body = node.get('body');
  const args = (body?.filter('field_initializer', 'shorthand_field_initializer') ?? []).map(
    (one): Argument => ({
      label: (one.get('field') ?? one).text,
      value: rustCode(one.get('value') ?? one.parts.at(-1) ?? one),
    }),
  );
  const base = body?.find('base_field_initializer')?.parts[0];
  const type = node.get('name')?.text.replace(/::<.*/, '');
  return at(node, { kind: 'make', type, args, base: base && rustCode(base), isLiteral: true });
}

function binding(node: Node): Code {
  const [pattern = node, given, otherwise] = [
    node.get('pattern'),
    node.get('value'),
    node.get('alternative'),
  ];
  const value = given && rustCode(given);
  if (value && otherwise) {
    return at(node, {
      kind: 'if',
      test: not(matching(pattern, unlent(value))),
      yes: rustCode(otherwise),
      isGuard: true,
    });
  }
  if (pattern.type === 'identifier')
    return at(node, { kind: 'let', name: pattern.text, type: node.get('type')?.text, value });
  return other(node, [...(value ? [value] : []), ...bound(pattern)]);
}

function match(node: Node): Code {
  const subject = node.get('value') ?? node;
  const members = subject.type === 'tuple_expression' ? subject.parts.map(rustCode) : undefined;
  const arms = (value: (span: Span) => Code): Arm[] =>
    (node.get('body')?.filter('match_arm') ?? []).map((arm) => {
      const whole = arm.get('pattern') ?? arm;
      const guard = whole.get('condition');
      const tests = [
        matching(whole.children[0] ?? whole, value(whole), members),
        ...(guard ? [rustCode(guard)] : []),
      ];
      return { test: allOf('and', whole, tests), body: rustCode(arm.get('value') ?? whole) };
    });
  return switchOn(node, members ? other(subject) : unlent(rustCode(subject)), arms, { isExhaustive: true });
}

/** Whether a value matches a pattern. `members` are its parts, where it is a tuple. */
function matching(pattern: Node, value: Code, members?: readonly Code[]): Code {
  const { parts, text, type } = pattern;
  if (type === 'or_pattern')
    return allOf(
      'or',
      pattern,
      parts.map((one) => matching(one, value, members)),
    );
  if (type === 'tuple_pattern' && members) {
    const items = pattern.children.filter((child) => child.isNamed || child.type === '_');
    return allOf(
      'and',
      pattern,
      items.map((one, index) => matching(one, members[index] ?? other(one))),
    );
  }
  if (/^[a-z_]\w*$/.test(text) && type !== 'boolean_literal') return constant(pattern, true);
  const [, name] = /^Some\((?:ref |mut )*([a-z_]\w*)\)$/.exec(text) ?? [];
  if (name && name !== 'true' && name !== 'false') return at(pattern, { kind: 'bind', name, value });
  const inner = text.startsWith('Some(') ? parts[1] : pattern;
  if (inner && /^(boolean_literal|(scoped_)?identifier)$/.test(inner.type))
    return joined('equals', value, rustCode(inner));
  const rest = other(pattern, [value, ...bound(pattern, value)]);
  return inner === pattern ? rest : joined('and', not(isNothing(value)), rest);
}

function bound(pattern: Node | undefined, from?: Code): Code[] {
  const names = pattern?.type === 'identifier' ? [pattern] : (pattern?.descendants('identifier') ?? []);
  return names.filter(({ text }) => /^[a-z]/.test(text)).map((name) => declared(name, from));
}

function macro(node: Node): Code {
  const name = /\w+$/.exec(node.get('macro')?.text ?? '')?.[0] ?? '';
  const tokens = node.find('token_tree');
  if (/^(panic|unreachable|bail)$/.test(name)) return thrown(node);
  const paths = tokens ? pathsIn(tokens) : [];
  const [value, ...choices] = paths;
  if (name === 'matches' && value && /^\([&\w.\s]+,[\w:|\s]+\)$/.test(tokens?.text ?? '')) {
    return allOf(
      'or',
      node,
      choices.map((choice) => joined('equals', value, choice)),
    );
  }
  return something(node, paths);
}

/** The `a.b.c` among a macro's tokens. One before a `=` is taken to be written. */
function pathsIn(tree: Node): Code[] {
  const found: Code[] = [];
  let path: Code | undefined;
  tree.children.forEach((token, index) => {
    const isWord = token.type === 'identifier' || token.type === 'self';
    if (path && isWord && /^(\.|::)$/.test(tree.children[index - 1]?.text ?? '')) {
      const span = { start: path.start, end: token.end };
      path = at(
        span,
        /^(unwrap|expect)$/.test(token.text)
          ? { kind: 'force', value: path }
          : { kind: 'member', of: path, name: token.text },
      );
    } else if (!/^(\.|::)$/.test(token.text)) {
      if (path)
        found.push(
          token.text === '=' && path.kind === 'member' ? assignment(path, '=', path, other(token)) : path,
        );
      path = isWord ? rustCode(token) : undefined;
      if (token.type === 'token_tree') found.push(...pathsIn(token));
    }
  });
  return found;
}
