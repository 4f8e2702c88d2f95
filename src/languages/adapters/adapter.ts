import type { Code, Declaration, Parameter, Routine, Shape, Span, TypeParameter } from '../syntax';
import type { Node } from './node';

export interface Adapter {
  /** Rewrites what the grammar cannot read, without moving any offset. */
  prepare?(text: string): string;
  read(root: Node, found: Found): void;
}

export interface Found {
  readonly declarations: Declaration[];
  readonly routines: Routine[];
  readonly testSpans: Span[];
}

export interface Arm {
  /** Undefined for the default. */
  readonly test?: Code;
  readonly body: Code;
}

export const spanOf = ({ start, end }: Span): Span => ({ start, end });
export const at = ({ start, end }: Span, shape: Shape): Code => ({ start, end, ...shape });
export const named = (node: Node): Code => at(node, { kind: 'name', name: node.text });
export const constant = (span: Span, value: boolean | null): Code => at(span, { kind: 'constant', value });
export const other = (span: Span, parts: Code[] = []): Code => at(span, { kind: 'other', parts });
export const something = (span: Span, parts: Code[] = []): Code =>
  at(span, { kind: 'other', parts, isSomething: true });
export const block = (span: Span, body: Code[]): Code => at(span, { kind: 'block', body });
export const not = (value: Code): Code => at(value, { kind: 'not', value });
export const declared = (name: Node, from?: Code): Code => at(name, { kind: 'let', name: name.text, from });
export const thrown = (span: Span): Code => at(span, { kind: 'exit', how: 'throw' });
export const blank = (text: string): string => text.replace(/[^\r\n]/g, ' ');

export function joined(kind: 'and' | 'or' | 'equals' | 'fallback', left: Code, right: Code): Code {
  return { kind, left, right, start: Math.min(left.start, right.start), end: Math.max(left.end, right.end) };
}

export function allOf(kind: 'and' | 'or', span: Span, [first, ...rest]: readonly Code[]): Code {
  return first ? rest.reduce((left, right) => joined(kind, left, right), first) : other(span);
}

export const isNothing = (value: Code): Code => joined('equals', value, constant(value, null));

export function binary(operator: string | undefined, left: Code, right: Code): Code {
  switch (operator) {
    case '&&':
    case 'and':
      return joined('and', left, right);
    case '||':
    case 'or':
      return joined('or', left, right);
    case '==':
    case '===':
    case 'is':
      return joined('equals', left, right);
    case '!=':
    case '!==':
    case 'is not':
      return not(joined('equals', left, right));
    case '?:':
    case '??':
      return joined('fallback', left, right);
    default:
      return something({ start: left.start, end: right.end }, [left, right]);
  }
}

/** After `+=` and its like, all that is known is that there is a value. */
export function assignment(span: Span, operator: string | undefined, target: Code, value: Code): Code {
  return at(span, { kind: 'assign', target, value: operator === '=' ? value : something(value, [value]) });
}

/** `a, b = x, y`, and `a, b = pair()`. */
export function pairwise(
  span: Span,
  targets: readonly Node[],
  values: Code[],
  give: (target: Node, value: Code) => Code,
): Code {
  const isPaired = targets.length === values.length;
  const given = targets.map((target, index) => give(target, (isPaired && values[index]) || other(target)));
  const [only] = given;
  return only && given.length === 1 && isPaired
    ? only
    : other(span, isPaired ? given : [...values, ...given]);
}

export function asserted(span: Span, test: Code): Code {
  return at(span, { kind: 'if', test: not(test), yes: thrown(span) });
}

/** `armsFor` gets a maker of references to the subject. */
export function switchOn(
  span: Span,
  value: Code,
  armsFor: (subject: (span: Span) => Code) => Arm[],
  { isExhaustive = false, endsBreak = false, name = '(subject)' } = {},
): Code {
  const arms = armsFor((where) => at(where, { kind: 'name', name }));
  const ordered = [...arms.filter(({ test }) => test), ...arms.filter(({ test }) => !test)];
  const chain = ordered.reduceRight<Code | undefined>((no, { test, body }) => {
    if (!test) return body;
    const unmatched = isExhaustive ? at(test, { kind: 'exit', how: 'never' }) : undefined;
    return at(span, { kind: 'if', test, yes: body, no: no ?? unmatched });
  }, undefined);
  const body = [at(value, { kind: 'let', name, value }), ...(chain ? [chain] : [])];
  return at(span, { kind: 'block', body, endsBreak });
}

export function lambda(span: Span, parameters: Parameter[], body: Code): Code {
  return at(span, { kind: 'lambda', parameters, body });
}

export function valueRoutine(name: string, body: Code, owner?: string, receiver?: string): Routine {
  return { ...spanOf(body), name, role: 'value', owner, receiver, parameters: [], body };
}

export function typeParametersIn(list: Node | undefined): TypeParameter[] {
  return (list?.parts ?? [])
    .map(({ text }) => ({ name: /^(?:(?:in|out|reified|const)\s+)?('?\w+)/.exec(text)?.[1] ?? text, text }))
    .filter(({ text }) => !text.startsWith('where '));
}

export function pathIn(outer: string | undefined, name: string): string {
  return outer ? `${outer}.${name}` : name;
}
