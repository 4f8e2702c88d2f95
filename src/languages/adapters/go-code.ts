import type { Argument, Code, Parameter, Span } from '../syntax';
import {
  allOf,
  assignment,
  at,
  binary,
  block,
  constant,
  declared,
  joined,
  lambda,
  named,
  other,
  pairwise,
  something,
  switchOn,
  thrown,
  type Arm,
} from './adapter';
import type { Node } from './node';

const NEW_ERROR = /^(errors\.(New|Errorf)|fmt\.Errorf)\(/;

export function goCode(node: Node): Code {
  const { parts } = node;
  const code = (child: Node | undefined): Code => (child ? goCode(child) : other(node));
  const part = (field: string): Code => code(node.get(field));
  const list = (field: string): Node[] => node.get(field)?.parts ?? [];
  const initialised = (rest: Code): Code =>
    node.get('initializer') ? block(node, [part('initializer'), rest]) : rest;
  switch (node.type) {
    case 'true':
    case 'false':
      return constant(node, node.type === 'true');
    case 'nil':
      return constant(node, null);
    case 'identifier':
      return named(node);
    case 'selector_expression':
      return at(node, { kind: 'member', of: part('operand'), name: node.get('field')?.text ?? '' });
    case 'index_expression': {
      const callee = at(node, { kind: 'member', of: part('operand'), name: '[]' });
      return at(node, { kind: 'call', callee, args: [{ value: part('index') }] });
    }
    case 'call_expression': {
      if (node.text.startsWith('panic(')) return thrown(node);
      if (node.text.startsWith('new('))
        return at(node, { kind: 'make', type: list('arguments')[0]?.text, args: [], isLiteral: true });
      const callee = part('function');
      const args = list('arguments').map((one) => ({ value: code(one) }));
      return at(node, { kind: 'call', callee, args });
    }
    case 'composite_literal':
      return literal(node, node.get('type'), node.get('body'));
    case 'expression_statement':
    case 'parenthesized_expression':
    case 'literal_element':
      return code(parts[0]);
    case 'unary_expression': {
      const value = part('operand');
      if (node.find('&')) return value.kind === 'make' ? value : at(node, { kind: 'lend', value });
      return at(node, {
        kind: node.find('!') ? 'not' : node.find('*') ? 'force' : node.find('<-') ? 'await' : 'some',
        value,
      });
    }
    case 'binary_expression':
      return binary(node.get('operator')?.type, part('left'), part('right'));
    case 'assignment_statement':
      return pairwise(node, list('left'), list('right').map(code), (target, value) =>
        assignment(list('left').length > 1 ? target : node, node.get('operator')?.type, code(target), value),
      );
    case 'short_var_declaration': {
      const values = list('right').map(code);
      // Of several results, the first is the one that a function's type tells of.
      const from = (target: Node): Code | undefined => (target === list('left')[0] ? values[0] : undefined);
      if (values.length < list('left').length)
        return other(node, [...values, ...list('left').map((one) => declared(one, from(one)))]);
      return pairwise(node, list('left'), values, (target, value) =>
        at(node, { kind: 'let', name: target.text, value }),
      );
    }
    case 'var_spec': {
      const type = node.get('type')?.text;
      const zero = /^[\w.]+$/.test(type ?? '')
        ? at(node, { kind: 'make', type, args: [], isLiteral: true })
        : undefined;
      const value = (index: number): Code | undefined =>
        node.get('value') ? code(list('value')[index]) : zero;
      return other(
        node,
        node
          .all('name')
          .map(({ text: name }, index) => at(node, { kind: 'let', name, type, value: value(index) })),
      );
    }
    case 'block':
    case 'statement_list':
      return block(node, (node.find('statement_list') ?? node).parts.map(code));
    case 'if_statement': {
      const no = node.get('alternative');
      return initialised(
        at(node, { kind: 'if', test: part('condition'), yes: part('consequence'), no: no && goCode(no) }),
      );
    }
    case 'expression_switch_statement':
    case 'type_switch_statement':
    case 'select_statement': {
      const arms = (subject: (span: Span) => Code): Arm[] =>
        parts
          .filter(({ type }) => type.endsWith('_case'))
          .map((one) => arm(one, node.get('value') && subject));
      return initialised(
        switchOn(node, part('value'), arms, {
          endsBreak: true,
          isExhaustive: node.type === 'select_statement',
        }),
      );
    }
    case 'return_statement': {
      const results = parts[0]?.parts ?? [];
      // The zero value beside an error is a placeholder, not a state.
      const values = results.filter(
        ({ text }) =>
          !text.endsWith('{}') || results.length === 1 || /^(nil|true)$/.test(results.at(-1)?.text ?? ''),
      );
      const how = NEW_ERROR.test(results.at(-1)?.text ?? '') ? 'throw' : 'return';
      return at(node, {
        kind: 'exit',
        how,
        value: values.length === 1 ? code(values[0]) : other(node, values.map(code)),
      });
    }
    case 'break_statement':
    case 'continue_statement':
      return at(node, { kind: 'exit', how: node.type === 'break_statement' ? 'break' : 'continue' });
    case 'for_statement':
      return at(node, { kind: 'loop', value: block(node, parts.map(code)) });
    case 'range_clause': {
      const items = part('right');
      return other(node, [
        items,
        ...list('left').map((name, index) => declared(name, index === 1 ? items : undefined)),
      ]);
    }
    case 'defer_statement': {
      const call = code(parts[0]);
      return at(node, {
        kind: 'defer',
        value: call.kind === 'call' && call.callee.kind === 'lambda' ? call.callee.body : call,
      });
    }
    case 'go_statement':
      return lambda(node, [], code(parts[0]));
    case 'func_literal':
      return lambda(node, parametersOf(node.get('parameters')), part('body'));
    default:
      return something(node, parts.map(code));
  }
}

export function parametersOf(list: Node | undefined): Parameter[] {
  return (list?.parts ?? []).flatMap((node) => {
    const names = node
      .all('name')
      .filter(({ isNamed }) => isNamed)
      .map(({ text }) => text);
    return (names.length > 0 ? names : ['_']).map((name) => ({ name, type: node.get('type')?.text }));
  });
}

/** The elements of a slice or a map may leave their type out. */
function literal(span: Span, type: Node | undefined, body: Node | undefined): Code {
  const element = type?.get('element') ?? type?.get('value');
  const args = (body?.parts ?? []).map((item): Argument => {
    const value = item.get('value') ?? item;
    const inner = value.find('literal_value');
    return { label: item.get('key')?.text, value: inner ? literal(inner, element, inner) : goCode(value) };
  });
  if (element || !type)
    return something(
      span,
      args.map(({ value }) => value),
    );
  return at(span, { kind: 'make', type: type.text, args, isLiteral: true });
}

function arm(node: Node, subject?: (span: Span) => Code): Arm {
  const statements = node.find('statement_list');
  const body = statements ? goCode(statements) : other(node);
  if (node.type === 'default_case') return { body };
  const labels = (node.get('value')?.parts ?? []).map(goCode);
  return {
    test: allOf(
      'or',
      node,
      labels.map((label) => (subject ? joined('equals', subject(label), label) : label)),
    ),
    body,
  };
}
