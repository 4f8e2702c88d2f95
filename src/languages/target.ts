import type { Target } from '../engine/requests';
import { listOf } from '../model/describe';
import { InputError } from '../model/input-error';
import { nameOf } from '../project/paths';
import { placeIn } from './parse';
import type { Known } from './read/library';
import type { Typer } from './read/typer';
import { encloses, walk, type Code, type Declaration, type Unit } from './syntax';

const MOST_SUGGESTIONS = 8;

/** The type that the user pointed at: by its name, in its declaration, on a reference to it or on a value of it. */
export function typeAt(unit: Unit, target: Target, typer: Typer): Known {
  switch (target.by) {
    case 'name':
      return { unit, declaration: named(unit, target.name) };
    case 'line':
      return atOffset(unit, offsetOfLine(unit, target.line), typer);
    case 'offset':
      return atOffset(unit, target.offset, typer);
  }
}

function hasFields({ form, fields }: Declaration): boolean {
  return form !== 'enum' && form !== 'other' && fields.length > 0;
}

function named(unit: Unit, name: string): Declaration {
  const file = nameOf(unit.file);
  const exact = unit.declarations.filter(({ path }) => path === name);
  const found = exact.length > 0 ? exact : unit.declarations.filter((one) => one.name === name);
  const [only, another] = found;
  if (another) {
    const lines = listOf(
      found.map(({ nameSpan }) => String(placeIn(unit, nameSpan).line)),
      'and',
    );
    throw new InputError(
      `${name} is ambiguous: ${file} declares it on lines ${lines}. Give the target as FILE:LINE.`,
    );
  }
  if (only) return only;
  const names = unit.declarations
    .filter(hasFields)
    .map(({ path }) => path)
    .slice(0, MOST_SUGGESTIONS);
  const hint = names.length > 0 ? ` It has ${listOf(names, 'and')}.` : '';
  throw new InputError(`${file} has no class, struct or record called ${name}.${hint}${syntaxHint(unit)}`);
}

function offsetOfLine(unit: Unit, line: number): number {
  const declared = unit.declarations.find(({ nameSpan }) => placeIn(unit, nameSpan).line === line);
  const starts = [0, ...[...unit.text.matchAll(/\r\n?|\n/g)].map((end) => end.index + end[0].length)];
  const start = starts[line - 1];
  if (start === undefined) throw new InputError(`${nameOf(unit.file)} has no line ${line}.`);
  return declared?.nameSpan.start ?? start + Math.max(0, unit.text.slice(start).search(/[^ \t]/));
}

function atOffset(unit: Unit, offset: number, typer: Typer): Known {
  const spot = { start: offset, end: offset };
  const own = unit.declarations.find(({ nameSpan }) => encloses(nameSpan, spot));
  if (own) return { unit, declaration: own };

  const around = unit.declarations.filter((one) => encloses(one, spot)).reverse();
  const routine = unit.routines.findLast((one) => encloses(one, spot));
  const values: Code[] = [];
  if (routine)
    walk(
      routine.body,
      (code) => /^(name|member)$/.test(code.kind) && encloses(code, spot) && values.unshift(code),
    );
  const before = /[\w.]*$/.exec(unit.text.slice(Math.max(0, offset - 200), offset))?.[0] ?? '';
  const word = before + (/^\w*/.exec(unit.text.slice(offset, offset + 200))?.[0] ?? '');
  const holders = values.flatMap((code) => (code.kind === 'member' && code.of ? [code, code.of] : code));
  const candidates = [
    typer.resolve({ text: word, unit, owner: around[0]?.path }),
    ...holders.map((code) => routine && typer.resolve(typer.typeOf(code, { unit, routine }))),
    ...around.map((declaration) => ({ unit, declaration })),
    routine && typer.ownerOf({ unit, routine }),
  ];
  const found = candidates.find((known) => known && hasFields(known.declaration));
  if (found) return found;
  throw new InputError(
    `There is nothing to analyse here. Point at a class, a struct or a record, or at a value of one.${syntaxHint(unit)}`,
  );
}

function syntaxHint(unit: Unit): string {
  const [error] = unit.errors;
  return error ? ` The code on line ${placeIn(unit, error).line} could not be parsed.` : '';
}
