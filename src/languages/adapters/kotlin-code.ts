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
import { assemble, withPostfix, type Term } from './precedence';

export const TYPES = ['user_type', 'nullable_type', 'function_type', 'parenthesized_type'];

export function kotlinCode(node: Node): Code {
  return assemble(termsOf(node), node);
}

function termsOf(node: Node): Term[] {
  const [first] = node.parts;
  if (!first) return [single(node)];
  const last = node.parts.at(-1) ?? first;
  const postfix = (apply: (operand: Code, span: Span) => Code): Term[] =>
    withPostfix(termsOf(first), node.end, apply);
  switch (node.type) {
    case 'binary_expression':
      return [
        ...termsOf(first),
        { kind: 'infix', operator: node.get('operator')?.type ?? '' },
        ...termsOf(last),
      ];
    case 'is_expression':
    case 'in_expression':
    case 'infix_expression':
      return [...termsOf(first), { kind: 'infix', operator: 'other' }, ...termsOf(last)];
    case 'as_expression':
      return postfix((value, span) => (node.find('as?') ? maybe(span, value) : value));
    case 'unary_expression':
      if (node.find('!!')) return postfix((value, span) => at(span, { kind: 'force', value }));
      return node.find('!')
        ? [{ kind: 'prefix', start: node.start, apply: not }, ...termsOf(first)]
        : termsOf(first);
    case 'navigation_expression':
      return postfix((of, span) =>
        at(span, { kind: 'member', of, name: last.text, isSafe: !!node.find('?.') }),
      );
    case 'index_expression':
      return postfix((of, span) =>
        at(span, {
          kind: 'call',
          callee: at(span, { kind: 'member', of, name: '[]' }),
          args: [{ value: kotlinCode(last) }],
        }),
      );
    case 'call_expression':
      return postfix((callee, span) => call(node, callee, span));
    default:
      return [single(node)];
  }
}

function single(node: Node): Code {
  const { parts, text } = node;
  const code = (child: Node | undefined): Code => (child ? kotlinCode(child) : other(node));
  switch (node.type) {
    case 'identifier':
      if (text === 'break' || text === 'continue') return at(node, { kind: 'exit', how: text });
      return /^(true|false|null)$/.test(text)
        ? constant(node, text === 'null' ? null : text === 'true')
        : named(node);
    case 'this_expression':
    case 'super_expression':
      return at(node, { kind: 'name', name: text.includes('@') ? 'this@' : 'this' });
    case 'parenthesized_expression':
    case 'function_body':
    case 'annotated_lambda':
    case 'annotated_expression':
    case 'anonymous_initializer':
    case 'finally_block':
      return code(parts.at(-1));
    case 'constructor_delegation_call':
      return at(node, {
        kind: 'make',
        type: node.children[0]?.text,
        args: argumentsOf(node),
        isLiteral: false,
      });
    case 'string_literal': {
      const names = [...text.matchAll(/\$([a-z]\w*)/gi)].map(({ 1: name = '', index }) =>
        at(
          { start: node.start + index + 1, end: node.start + index + 1 + name.length },
          { kind: 'name', name },
        ),
      );
      return something(node, [...names, ...node.filter('interpolation').map(code)]);
    }
    case 'assignment':
      return assignment(node, node.get('operator')?.type, code(parts[0]), code(parts.at(-1)));
    case 'property_declaration': {
      const variable = node.find('variable_declaration');
      const value = node.after('=') ?? node.find('property_delegate')?.parts[0];
      if (!variable) return other(node, parts.map(code));
      const name = variable.find('identifier')?.text ?? '';
      return at(node, {
        kind: 'let',
        name,
        type: variable.find(...TYPES)?.text,
        value: value && code(value),
      });
    }
    case 'variable_declaration':
      return declared(node.find('identifier') ?? node);
    case 'block':
      return block(node, parts.map(code));
    case 'if_expression': {
      const [yes, no] = [node.after(')'), node.after('else')];
      return at(node, { kind: 'if', test: code(node.get('condition')), yes: code(yes), no: no && code(no) });
    }
    case 'when_expression':
      return when(node);
    case 'return_expression':
    case 'throw_expression': {
      const value = parts.find(({ field }) => field !== 'label');
      return at(node, {
        kind: 'exit',
        how: node.type === 'throw_expression' ? 'throw' : 'return',
        value: value && code(value),
      });
    }
    case 'try_expression': {
      const cleanup = node.find('finally_block');
      return at(node, {
        kind: 'try',
        body: code(node.find('block')),
        handlers: node.filter('catch_block').map(code),
        cleanup: cleanup && code(cleanup),
      });
    }
    case 'catch_block':
      return block(node, [declared(node.find('identifier') ?? node), code(node.find('block'))]);
    case 'for_statement':
    case 'do_while_statement':
      return at(node, { kind: 'loop', value: block(node, parts.map(code)) });
    case 'while_statement':
      return at(node, {
        kind: 'loop',
        value: at(node, { kind: 'if', test: code(node.get('condition')), yes: code(node.after(')')) }),
      });
    case 'lambda_literal': {
      const list = node.find('lambda_parameters');
      const parameters = list?.descendants('variable_declaration').map(parameterOf) ?? [{ name: 'it' }];
      return lambda(node, parameters, block(node, parts.filter((one) => one !== list).map(code)));
    }
    case 'function_declaration':
    case 'anonymous_function':
      return lambda(node, parametersOf(node), code(node.find('function_body')));
    case 'callable_reference':
      return lambda(node, [], at(node, { kind: 'call', callee: code(parts.at(-1)), args: [] }));
    default:
      return something(node, TYPES.includes(node.type) ? [] : parts.map(code));
  }
}

/** A default stands after its parameter, not in it. */
export function parametersOf(declaration: Node): Parameter[] {
  const children = declaration.find('function_value_parameters')?.children ?? [];
  return children.flatMap((node, index) => {
    const initial = children[index + 1]?.type === '=' ? children[index + 2] : undefined;
    return node.type === 'parameter' ? { ...parameterOf(node), initial: initial && kotlinCode(initial) } : [];
  });
}

function parameterOf(node: Node): Parameter {
  return { name: node.find('identifier')?.text ?? '', type: node.find(...TYPES)?.text };
}

export function argumentsOf(node: Node): Argument[] {
  return (node.find('value_arguments')?.parts ?? []).map((one) => ({
    label: one.find('=') && one.parts[0]?.text,
    value: kotlinCode(one.parts.at(-1) ?? one),
  }));
}

const maybe = (span: Span, of: Code): Code => at(span, { kind: 'member', of, name: '', isSafe: true });

function call(node: Node, callee: Code, span: Span): Code {
  const trailing = node.filter('annotated_lambda').map((one) => ({ value: kotlinCode(one) }));
  // The grammar reads `f(x) { … }` as a call of a call.
  if (!node.find('value_arguments') && node.parts[0]?.type === 'call_expression') {
    return callee.kind === 'call' ? { ...callee, ...span, args: [...callee.args, ...trailing] } : callee;
  }
  return idiom({ ...span, kind: 'call', callee, args: [...argumentsOf(node), ...trailing] });
}

function idiom(code: CodeOf<'call'>): Code {
  const name = calledName(code);
  const receiver = receiverOf(code);
  const first = code.args[0]?.value;
  if (name === 'copy' && code.args.every(({ label }) => label)) {
    return at(code, {
      kind: 'make',
      args: code.args,
      base: receiver ?? at(code.callee, { kind: 'name', name: 'this' }),
      isLiteral: true,
    });
  }
  if (receiver) {
    if (name === 'not') return not(receiver);
    return /^isNullOr(Empty|Blank)$/.test(name) ? joined('or', isNothing(receiver), other(code)) : code;
  }
  if (!first) return code;
  if (/^(require|check)NotNull$/.test(name)) return at(code, { kind: 'force', value: first });
  if (/^(require|check|assert)$/.test(name)) return asserted(code, first);
  return name === 'error' ? thrown(code) : code;
}

function when(node: Node): Code {
  const head = node.find('when_subject');
  const value = head?.parts.at(-1);
  const arms = (subject: (span: Span) => Code): Arm[] =>
    node.filter('when_entry').map((entry) => {
      const tests = entry
        .all('condition')
        .filter(({ isNamed }) => isNamed)
        .map((label) => {
          if (label.type.endsWith('_test')) return other(label);
          return head ? joined('equals', subject(label), kotlinCode(label)) : kotlinCode(label);
        });
      return {
        test: tests.length > 0 ? allOf('or', entry, tests) : undefined,
        body: kotlinCode(entry.after('->') ?? entry),
      };
    });
  const name = head?.find('variable_declaration')?.parts[0]?.text;
  return switchOn(node, value ? kotlinCode(value) : other(node), arms, { isExhaustive: !!head, name });
}
