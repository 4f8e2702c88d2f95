import type { Argument, Code, Parameter, Span } from '../syntax';
import {
  allOf,
  asserted,
  assignment,
  at,
  binary,
  block,
  constant,
  declared,
  joined,
  lambda,
  named,
  not,
  other,
  pairwise,
  something,
  switchOn,
  type Arm,
} from './adapter';
import type { Node } from './node';

const LISTS = ['pattern_list', 'tuple_pattern', 'expression_list', 'tuple', 'list', 'set'];

export function pythonCode(node: Node): Code {
  const { parts } = node;
  const code = (child: Node | undefined): Code => (child ? pythonCode(child) : other(node));
  const part = (field: string): Code => code(node.get(field));
  const optional = (child: Node | undefined): Code | undefined => child && pythonCode(child);
  switch (node.type) {
    case 'true':
    case 'false':
      return constant(node, node.type === 'true');
    case 'none':
      return constant(node, null);
    case 'identifier':
      return named(node);
    case 'string':
      return node.find('interpolation')
        ? something(node, node.filter('interpolation').map(code))
        : at(node, { kind: 'text', value: node.find('string_content')?.text ?? '' });
    case 'attribute':
      return at(node, { kind: 'member', of: part('object'), name: node.get('attribute')?.text ?? '' });
    case 'dotted_name':
      return parts
        .map(named)
        .reduce((of, last) => at(node, { kind: 'member', of, name: last.kind === 'name' ? last.name : '' }));
    case 'subscript': {
      const key = part('subscript');
      if (key.kind === 'text') return at(node, { kind: 'member', of: part('value'), name: key.value });
      const callee = at(node, { kind: 'member', of: part('value'), name: '[]' });
      return at(node, { kind: 'call', callee, args: [{ value: key }] });
    }
    case 'call':
      return call(node, part('function'), node.get('arguments'));
    case 'dictionary':
      return dictionary(node);
    case 'expression_statement':
    case 'parenthesized_expression':
    case 'case_pattern':
    case 'else_clause':
    case 'finally_clause':
      return code(parts[0]);
    case 'not_operator':
      return at(node, { kind: 'not', value: part('argument') });
    case 'boolean_operator':
    case 'binary_operator':
      return binary(node.get('operator')?.type, part('left'), part('right'));
    case 'comparison_operator':
      return comparison(node);
    case 'await':
    case 'yield':
      return at(node, { kind: 'await', value: code(parts[0]) });
    case 'conditional_expression':
      return at(node, { kind: 'if', test: code(parts[1]), yes: code(parts[0]), no: code(parts[2]) });
    case 'named_expression':
      return at(node, { kind: 'bind', name: node.get('name')?.text ?? '', value: part('value') });
    case 'assignment':
      return assignments(node);
    case 'augmented_assignment':
      return assignment(node, undefined, part('left'), part('right'));
    case 'block':
      return block(node, parts.map(code));
    case 'if_statement':
      return (
        [node, ...node.all('alternative')].reduceRight<Code | undefined>((no, clause) => {
          const test = clause.get('condition');
          return test
            ? at(clause, { kind: 'if', test: code(test), yes: code(clause.get('consequence')), no })
            : code(clause);
        }, undefined) ?? other(node)
      );
    case 'match_statement':
      return switchOn(node, part('subject'), (subject) =>
        (node.get('body')?.parts ?? []).map((clause) => arm(clause, subject)),
      );
    case 'assert_statement':
      return asserted(node, code(parts[0]));
    case 'return_statement':
    case 'raise_statement':
      return at(node, {
        kind: 'exit',
        how: node.type === 'raise_statement' ? 'throw' : 'return',
        value: optional(parts[0]),
      });
    case 'break_statement':
    case 'continue_statement':
      return at(node, { kind: 'exit', how: node.type === 'break_statement' ? 'break' : 'continue' });
    case 'try_statement': {
      const body = block(node, [part('body'), ...node.filter('else_clause').map(code)]);
      const handlers = node.filter('except_clause').map(code);
      return at(node, { kind: 'try', body, handlers, cleanup: optional(node.find('finally_clause')) });
    }
    case 'as_pattern_target':
      return declared(node);
    case 'for_statement': {
      const items = part('right');
      const value = block(node, [declared(node.get('left') ?? node, items), part('body')]);
      return other(node, [items, at(node, { kind: 'loop', value })]);
    }
    case 'while_statement':
      return at(node, {
        kind: 'loop',
        value: at(node, { kind: 'if', test: part('condition'), yes: part('body') }),
      });
    case 'lambda':
    case 'function_definition':
      return lambda(node, parametersOf(node.get('parameters')), part('body'));
    default:
      return something(node, parts.map(code));
  }
}

export function parametersOf(list: Node | undefined): Parameter[] {
  return (list?.parts ?? []).flatMap((node) => {
    const name = node.type === 'identifier' ? node : (node.get('name') ?? node.find('identifier'));
    const initial = node.get('value');
    if (!name || node.type.includes('splat')) return [];
    return { name: name.text, type: node.get('type')?.text, initial: initial && pythonCode(initial) };
  });
}

function call(node: Node, callee: Code, list: Node | undefined): Code {
  const args = (list?.parts ?? []).map((one): Argument => {
    const label =
      one.type === 'keyword_argument' ? one.get('name')?.text : one.type.endsWith('splat') ? '*' : undefined;
    return { label, value: pythonCode((label && one.get('value')) || one) };
  });
  const [first, second] = args.map(({ value }) => value);
  // Its dictionary lists types, and is no value.
  if ('name' in callee && callee.name === 'TypedDict') return other(node);
  if (callee.kind === 'member' && callee.of) {
    if (callee.name === 'get' && first?.kind === 'text' && !second)
      return at(node, { kind: 'member', of: callee.of, name: first.value });
    if (callee.name === '__init__') return at(node, { kind: 'make', type: 'super', args, isLiteral: false });
    if (/^(model_)?copy$/.test(callee.name) && first?.kind === 'make')
      return at(node, { kind: 'make', args: first.args, base: callee.of, isLiteral: true });
    if (callee.name === '_replace') return at(node, { kind: 'make', args, base: callee.of, isLiteral: true });
  }
  if (first && /^((dataclasses|copy|attrs?)\.)?(replace|evolve)\(/.test(node.text)) {
    return at(node, { kind: 'make', args: args.slice(1), base: first, isLiteral: true });
  }
  if (callee.kind === 'name' && callee.name === 'bool' && first) return not(not(first));
  return at(node, { kind: 'call', callee, args });
}

function dictionary(node: Node): Code {
  const args = node.filter('pair').map((pair): Argument => {
    const key = pythonCode(pair.get('key') ?? node);
    return { label: key.kind === 'text' ? key.value : '*', value: pythonCode(pair.get('value') ?? node) };
  });
  const base = node.find('dictionary_splat')?.parts[0];
  return at(node, { kind: 'make', type: 'dict', args, base: base && pythonCode(base), isLiteral: true });
}

function comparison(node: Node): Code {
  const [left, right, third] = node.parts;
  const operator = node.get('operators')?.type;
  if (!left || !right || third) return something(node, node.parts.map(pythonCode));
  const value = pythonCode(left);
  if (!operator?.endsWith('in')) return binary(operator, value, pythonCode(right));
  const key = value.kind === 'text' && at(node, { kind: 'member', of: pythonCode(right), name: value.value });
  const test = LISTS.includes(right.type)
    ? allOf(
        'or',
        node,
        right.parts.map((item) => joined('equals', value, pythonCode(item))),
      )
    : key
      ? at(node, { kind: 'bind', name: '', value: key })
      : something(node, [value, pythonCode(right)]);
  return operator === 'in' ? test : not(test);
}

function assignments(node: Node): Code {
  const [left, right, type] = [node.get('left'), node.get('right'), node.get('type')?.text];
  if (!left) return other(node);
  let last = right;
  while (last?.type === 'assignment') last = last.get('right');
  if (type && left.type === 'identifier')
    return at(node, { kind: 'let', name: left.text, type, value: last && pythonCode(last) });
  if (!last) return other(node);
  const isList = LISTS.includes(left.type);
  const values = (isList && LISTS.includes(last.type) ? last.parts : [last]).map(pythonCode);
  const own = pairwise(node, isList ? left.parts : [left], values, (target, value) =>
    assignment(isList ? target : node, '=', pythonCode(target), value),
  );
  // An annotated attribute declares a field, and its type goes with it.
  if (type) return other(node, [at(node, { kind: 'let', name: left.text, type }), own]);
  return right && right !== last ? other(node, [assignments(right), own]) : own;
}

function arm(clause: Node, subject: (span: Span) => Code): Arm {
  const body = pythonCode(clause.get('consequence') ?? clause);
  const pattern = clause.find('case_pattern');
  const guard = clause.get('guard')?.parts[0];
  const choices = (pattern?.find('union_pattern') ?? pattern)?.parts ?? [];
  const matches = choices.map((choice) => {
    const value = pythonCode(choice);
    return ['constant', 'text', 'member'].includes(value.kind)
      ? joined('equals', subject(choice), value)
      : other(choice);
  });
  const tests = [
    ...(matches.length > 0 ? [allOf('or', clause, matches)] : []),
    ...(guard ? [pythonCode(guard)] : []),
  ];
  return { test: tests.length > 0 ? allOf('and', clause, tests) : undefined, body };
}
