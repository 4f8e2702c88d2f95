import type { Code, Span } from '../syntax';
import { allOf, at, constant, declared, isNothing, joined, named, other, type Arm } from './adapter';
import type { Node } from './node';

type Reader = (node: Node) => Code;

/** The clauses of an `if`, a `guard` or a `while`, which the grammar leaves as a flat list. */
export function condition(node: Node, swiftCode: Reader): Code {
  const clauses: Node[][] = [[]];
  let depth = 0;
  for (const child of node.children.slice(1)) {
    if (child.type === '{' || child.type === 'else') break;
    depth += child.type === '(' ? 1 : child.type === ')' ? -1 : 0;
    if (child.type === ',' && depth === 0) clauses.push([]);
    else clauses.at(-1)?.push(child);
  }
  const tests = clauses.map((clause): Code => {
    const [first = node, second] = clause;
    const given = clause[clause.findIndex(({ type }) => type === '=') + 1];
    const span = { start: first.start, end: clause.at(-1)?.end ?? first.end };
    if (first.type === 'value_binding_pattern' && second) {
      return at(span, {
        kind: 'bind',
        name: second.text,
        value: given && given !== first ? swiftCode(given) : named(second),
      });
    }
    if (first.type !== 'case' || !given) return first === node ? other(node) : swiftCode(first);
    const pattern = clause.slice(1, clause.indexOf(given) - 1);
    return matching(pattern.map(({ text }) => text).join(' '), span, swiftCode(given));
  });
  return allOf('and', node, tests);
}

export function arm(entry: Node, subject: (span: Span) => Code, value: Code, swiftCode: Reader): Arm {
  const statements = entry.find('statements');
  const guard = entry.after('where_keyword');
  const tests = entry.filter('switch_pattern').map((pattern) => {
    const items = /^\((.*)\)$/.exec(pattern.text)?.[1]?.split(',');
    const members = value.kind === 'other' && value.parts.length === items?.length ? value.parts : undefined;
    return members
      ? allOf(
          'and',
          pattern,
          members.map((member, index) => matching(items?.[index]?.trim() ?? '', pattern, member)),
        )
      : matching(pattern.text, pattern, subject(pattern));
  });
  const test = tests.length > 0 ? allOf('or', entry, tests) : undefined;
  return {
    test: test && guard ? joined('and', test, swiftCode(guard)) : test,
    body: statements ? swiftCode(statements) : other(entry),
  };
}

function matching(pattern: string, span: Span, value: Code): Code {
  if (pattern === '_') return constant(span, true);
  if (/^(nil|\.\s*none)$/.test(pattern)) return isNothing(value);
  if (pattern === 'true' || pattern === 'false')
    return joined('equals', value, constant(span, pattern === 'true'));
  const unwrapped = /^(?:let (\w+)\?|(?:let )?\.some\((?:let )?(\w+)\))$/.exec(pattern)?.slice(1).join('');
  if (unwrapped) return at(span, { kind: 'bind', name: unwrapped, value });
  const name = /^\w*\s*\.\s*(\w+)$/.exec(pattern)?.[1];
  if (name) return joined('equals', value, at(span, { kind: 'member', name }));
  const names = /\b(let|var)\b/.test(pattern) ? (pattern.match(/\b\w+(?=\s*(?:[,)]|as\b|$))/g) ?? []) : [];
  return other(span, [value, ...names.map((one) => at(span, { kind: 'let', name: one }))]);
}

export function bound(pattern: Node | undefined, from?: Code): Code[] {
  return (pattern?.descendants('simple_identifier') ?? []).map((name) => declared(name, from));
}
