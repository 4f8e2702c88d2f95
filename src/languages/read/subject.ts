import { ABSENT, FALSE, PRESENT, TRUE } from '../../model/axis';
import type { FactAxis } from '../../model/facts';
import { literalsIn } from '../adapters/python';
import { commentOn, placeIn } from '../parse';
import type { Field } from '../syntax';
import type { Known } from './library';
import type { Typer } from './typer';

export interface FieldAxis extends FactAxis {
  readonly source: Field;
  /** For a tag: its enum, unless its values are strings. */
  readonly enumeration?: Known;
}

export interface Subject extends Known {
  readonly axes: readonly FieldAxis[];
}

const MOST_VALUES = 40;
const BOOLEAN = /^(bool|Bool|[bB]oolean|StrictBool)$/;

export function subjectOf(known: Known, typer: Typer): Subject {
  const { form, fields } = known.declaration;
  const holdsState = form !== 'enum' && form !== 'other';
  return { ...known, axes: holdsState ? fields.flatMap((field) => axisOf(field, known, typer) ?? []) : [] };
}

/** Whoever holds a value attaches these as they please. */
function isCallback({ name, type, presentType }: Field): boolean {
  const isFunction =
    /->|\bCallable\b|\bFn(Mut|Once)?\(|^(Runnable|\w*(Listener|Callback|Consumer|Delegate))\b/.test(type);
  return (
    presentType !== undefined &&
    (isFunction || /(^_?on(_|[A-Z])|([lL]istener|[cC]allback|[dD]elegate|[lL]ogger)$)/.test(name))
  );
}

function axisOf(source: Field, { declaration, unit }: Known, typer: Typer): FieldAxis | undefined {
  if (source.isNoState || isCallback(source)) return undefined;
  const optional = source.presentType !== undefined;
  const text = source.presentType ?? source.type;
  const orAbsent = optional ? [ABSENT] : [];
  const shared = {
    field: source.name,
    source,
    optional,
    place: placeIn(unit, source),
    comment: commentOn(unit, source),
  };
  if (BOOLEAN.test(text)) return { ...shared, kind: 'flag', values: [FALSE, TRUE, ...orAbsent] };

  const named = /^["']?\w[\w.:]*["']?$/.test(text)
    ? typer.resolve({ text, unit, owner: declaration.path })
    : undefined;
  const isForeign = unit.language === 'go' && text.includes('.');
  const values =
    named?.declaration.values.filter((value) => !isForeign || /^\p{Lu}/u.test(value)) ?? literalsIn(text);
  if (values.length > 1 && values.length <= MOST_VALUES && !values.includes(ABSENT)) {
    const enumeration = named?.declaration.form === 'enum' ? named : undefined;
    return { ...shared, kind: 'tag', values: [...values, ...orAbsent], enumeration };
  }
  return optional ? { ...shared, kind: 'presence', values: [ABSENT, PRESENT] } : undefined;
}
