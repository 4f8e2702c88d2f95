import type { Comments } from '../outline';
import type { Code, FileEdits } from './edits';
import { atLeast, Precedence, type Expression } from './expressions';
import { fits, hang } from './manner';

/** One property of an object literal. Its code depends on the indentation of its line. */
export interface Property extends Partial<Comments> {
  readonly code: (indent: string) => Code;
}

/** Where new code goes: the text before it on its line, and that line's indentation. */
export interface Spot {
  readonly edits: FileEdits;
  readonly before: string;
  readonly indent: string;
}

/** Nested conditions that choose among some values. */
export type Choice =
  | { readonly kind: 'value'; readonly write: (spot: Spot) => Code }
  | { readonly kind: 'branch'; readonly test: Expression; readonly yes: Choice; readonly no: Choice };

/** An object literal: on one line where it fits. */
export function objectCode(properties: readonly Property[], { edits, before, indent }: Spot): Code {
  const { manner } = edits;
  if (properties.length === 0) return '{}';
  const line = [
    `{${manner.braceSpace}`,
    properties.map(({ code }, at) => [at > 0 ? ', ' : '', code(indent)]),
    `${manner.braceSpace}}`,
  ];
  const hasComments = properties.some(({ above, beside }) => above?.length || beside);
  if (!hasComments && fits(`${before}${edits.textOf(line)};`, manner)) return line;
  const inner =
    indent.endsWith('  ') && manner.indent === '\t' ? `${indent.slice(0, -2)}\t\t` : indent + manner.indent;
  const lines = properties.map(({ code, above = [], beside }, at) => [
    above.map((comment) => hang(`\n${comment}`, inner)),
    `\n${inner}`,
    code(inner),
    at < properties.length - 1 || manner.trailingComma ? ',' : '',
    beside ? ` ${beside}` : '',
  ]);
  return ['{', lines, `\n${indent}}`];
}

/** A conditional expression: on one line where it fits, or else with a line for each branch. */
export function choiceCode(choice: Choice, spot: Spot): Code {
  if (choice.kind === 'value') return choice.write(spot);
  const line = flat(choice, { ...spot, before: '' });
  return fits(`${spot.before}${spot.edits.textOf(line)};`, spot.edits.manner) ? line : broken(choice, spot);
}

function flat(choice: Choice, spot: Spot): Code {
  if (choice.kind === 'value') return choice.write(spot);
  const yes = choice.yes.kind === 'branch' ? ['(', flat(choice.yes, spot), ')'] : flat(choice.yes, spot);
  return [atLeast(Precedence.or, choice.test), ' ? ', yes, ' : ', flat(choice.no, spot)];
}

function broken(choice: Choice, spot: Spot): Code {
  if (choice.kind === 'value') return choice.write(spot);
  const indent = spot.indent + spot.edits.manner.indent;
  const arm = (branch: Choice): Code =>
    broken(branch, {
      edits: spot.edits,
      before: `${indent}? `,
      indent: branch.kind === 'value' ? `${indent}  ` : indent,
    });
  return [
    atLeast(Precedence.or, choice.test),
    `\n${indent}? `,
    arm(choice.yes),
    `\n${indent}: `,
    arm(choice.no),
  ];
}
