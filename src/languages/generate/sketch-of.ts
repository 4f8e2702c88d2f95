import { indentAt } from '../../migrate/text/lines';
import { freeName } from '../../migrate/text/names';
import { relatedAxes, type Analysis } from '../../model/analysis';
import type { Known } from '../read/library';
import type { Study } from '../read/read-facts';
import type { Subject } from '../read/subject';
import type { Typer } from '../read/typer';
import { encloses, type Code, type Field, type Form } from '../syntax';
import type { GroupField, Sketch, SketchField } from './sketch';
import { traitsOf } from './surroundings';

const PLAIN_BASE = /^(\w+\.)*(Generic\[.*|BaseModel|TypedDict|NamedTuple|object)$/;
const MAY_FAIL = /\b(throws|async|init[?!])/;
const CLONED =
  /^(bool|char|[iu](\d+|size)|f\d+|String|PathBuf|Vec|VecDeque|Box|Option|(Hash|BTree)(Map|Set)|Instant|Duration|SystemTime|Uuid|Url|std|time|path|collections)$/;

export function sketchOf({ subject }: Study, analysis: Analysis, typer: Typer): Sketch {
  const { declaration, unit } = subject;
  const form = formOf(subject, typer);
  const { name, path, modifiers, bases, typeParameters } = declaration;
  const { language } = unit;
  const related = relatedAxes(analysis).map(({ field }) => field);
  const axes = subject.axes.filter(({ field }) => related.includes(field));
  const fieldOf = (field: Field): SketchField => ({
    name: field.name,
    type: qualified(field.type, subject, typer),
    presentType: field.presentType && qualified(field.presentType, subject, typer),
    holder: field.holder,
    modifiers: field.modifiers,
    isMutable: field.isMutable && !(language === 'python' && isFrozen(form, modifiers, field)),
  });
  const group = axes.map(({ field, kind, values, source, enumeration }): GroupField => ({
    ...fieldOf(source),
    field,
    kind,
    values,
    isEnum: enumeration !== undefined,
    canCopy: language !== 'rust' || isCloneable(source.type, subject, typer),
  }));
  const others = declaration.fields.filter(
    (field) => !related.includes(field.name) && isStored(field, subject),
  );
  const text = unit.text.slice(declaration.start, declaration.end);
  const isPlainPython =
    bases.every((base) => PLAIN_BASE.test(base)) && !/\b(InitVar|\w*alias\w*\s*=|def __init__)/.test(text);
  return {
    language,
    name,
    path,
    form,
    modifiers,
    bases,
    typeParameters,
    constraints: declaration.constraints?.replaceAll(/\s+/g, ' '),
    group,
    others: others.map(fieldOf),
    parameters: parametersOf(subject, typer),
    isWhole:
      others.length === 0 &&
      (language !== 'python' || (isPlainPython && group.every(({ holder }) => holder !== 'key'))),
    reach: reachOf(
      subject,
      axes.map(({ source }) => source),
      typer,
    ),
    sumName: sumNameFor(name, typer),
    indent: indentOf(subject),
    traits: traitsOf(subject, typer.library),
  };
}

/** The declaration, those around it, and the user's types that some of its fields name. */
export function typesBehind(
  { declaration, unit }: Known,
  fields: readonly Pick<Field, 'type'>[],
  typer: Typer,
): Known[] {
  const names = fields.flatMap(({ type }) => type.match(/[\w.]+/g) ?? []);
  const named = names.flatMap((text) => typer.resolve({ text, unit, owner: declaration.path }) ?? []);
  return [{ declaration, unit }, ...named].flatMap((known) =>
    known.unit.declarations
      .filter((outer) => encloses(outer, known.declaration))
      .map((outer) => ({ ...known, declaration: outer })),
  );
}

function reachOf(subject: Subject, fields: readonly Field[], typer: Typer): Sketch['reach'] {
  const all = typesBehind(subject, fields, typer).map(({ declaration }) => declaration.modifiers);
  if (all.some((text) => /\b(file)?private\b/.test(text))) return 'file';
  if (subject.unit.language !== 'swift')
    return all.some((text) => /\binternal\b/.test(text)) ? 'module' : 'public';
  return [...all, ...fields.map(({ modifiers }) => modifiers)].every((text) => /\b(public|open)\b/.test(text))
    ? 'public'
    : 'module';
}

/** `Job` gives `JobState`, and `FetchState` gives `FetchPhase`. */
function sumNameFor(name: string, { library }: Typer): string {
  const stem = name.replace(/(?<=\w)(ViewModel|State|Status)$/, '');
  return freeName([`${stem}State`, `${stem}Phase`, `${stem}Stage`, `${name}Variant`], (wish) =>
    library.hasWordLike(wish),
  );
}

/** A type as code outside the declaration has to spell it, on one line. */
function qualified(type: string, { declaration, unit }: Subject, typer: Typer): string {
  const oneLine = type.replaceAll(/(?<=[<[(])\s+|,?\s+(?=[>\])])/g, '').replaceAll(/\s+/g, ' ');
  if (unit.language === 'java' || oneLine.includes('Literal[')) return oneLine;
  return oneLine.replaceAll(/(?<![\w.:])[A-Z]\w*/g, (text) => {
    const known = typer.resolve({ text, unit, owner: declaration.path })?.declaration;
    const own = text === 'Self' ? declaration.typeParameters.map(({ name }) => name).join(', ') : '';
    if (own)
      return unit.language === 'python' ? `${declaration.path}[${own}]` : `${declaration.path}<${own}>`;
    return known?.path ?? text;
  });
}

/** Whether a field is part of a value, so that a copy has to keep it. */
function isStored(
  { isParameter, isNoState, isMutable, initial, modifiers }: Field,
  { unit }: Subject,
): boolean {
  if (unit.language === 'swift') return (isMutable || !initial) && !/\blazy\b/.test(modifiers);
  return isParameter || !isNoState;
}

/** A Python class is a Pydantic model where a base in another file is. */
function formOf(subject: Subject, typer: Typer): Form {
  const isModel = typer.lineage(subject).some(({ declaration }) => declaration.form === 'pydantic');
  return isModel ? 'pydantic' : subject.declaration.form;
}

/** Pydantic may validate each assignment, so its models are copied too. */
function isFrozen(form: Form, modifiers: string, { name }: Field): boolean {
  return (
    form === 'named-tuple' ||
    (form === 'pydantic' && !name.startsWith('_')) ||
    /\bfrozen\b(?!\s*=\s*False)/.test(modifiers)
  );
}

function isCloneable(type: string, { declaration, unit }: Subject, typer: Typer): boolean {
  const derives = ({ modifiers }: Known['declaration']): boolean =>
    /^#\[derive\([^)]*\bClone\b/m.test(modifiers);
  if (derives(declaration) || /^Option<(&(?!('\w+ )?mut\b)|(\w+::)*A?[Rr]c<)/.test(type)) return true;
  return (type.match(/\w+/g) ?? []).every((text) => {
    const known = typer.resolve({ text, unit })?.declaration;
    return known ? derives(known) && known.typeParameters.length === 0 : CLONED.test(text);
  });
}

function parametersOf(subject: Subject, typer: Typer): Sketch['parameters'] {
  const { declaration, unit } = subject;
  const { fields, form, modifiers } = declaration;
  if (/\b(abstract|sealed)\b/.test(modifiers) || fields.some((field) => field.modifiers.startsWith('#if')))
    return undefined;
  // An extension's initialiser can set a struct's properties itself.
  if (unit.language === 'swift' && form === 'record') return fields.map(({ name }) => ({ field: name }));
  const supplied = fields.filter(({ isParameter }) => isParameter);
  const keepsAll = (taken: readonly string[]): boolean =>
    form !== 'class' ||
    unit.language === 'python' ||
    fields.every(({ name, isMutable, isNoState }) => taken.includes(name) || !isMutable || isNoState);
  if (supplied.length > 0) {
    const isLost = unit.language === 'kotlin' && supplied.some(({ isNoState }) => isNoState);
    if (isLost || !keepsAll(supplied.map(({ name }) => name))) return undefined;
    return supplied.map(({ name }) => ({
      field: name,
      label: form === 'attrs' ? name.replace(/^_+/, '') : name,
    }));
  }
  const constructors = typer
    .methodsOf(subject)
    .filter(
      ({ routine }) =>
        routine.role === 'constructor' && !MAY_FAIL.test(unit.text.slice(routine.start, routine.body.start)),
    );
  return constructors
    .flatMap(({ routine: { parameters, body } }) => {
      const stored = parameters.flatMap(({ name, label = name }) => {
        const field = fieldStoring(name, body);
        return fields.some((known) => known.name === field) && field ? { field, label } : [];
      });
      return stored.length === parameters.length && keepsAll(stored.map(({ field }) => field))
        ? [stored]
        : [];
    })
    .sort((a, b) => b.length - a.length)[0];
}

/** The field that a constructor's body gives a parameter to, as it is. */
function fieldStoring(parameter: string, body: Code): string | undefined {
  for (const code of body.kind === 'block' ? body.body : [body]) {
    const value =
      code.kind === 'assign' ? (code.value.kind === 'force' ? code.value.value : code.value) : undefined;
    if (code.kind === 'assign' && value?.kind === 'name' && value.name === parameter && 'name' in code.target)
      return code.target.name;
  }
  return undefined;
}

function indentOf({ declaration, unit: { text, language } }: Subject): string {
  if (language === 'go') return '\t';
  const outer = indentAt(text, declaration.nameSpan.start);
  const inner = /\n([ \t]+)\S/g;
  inner.lastIndex = language === 'java' ? (declaration.body?.start ?? 0) : declaration.nameSpan.start;
  const step = inner.exec(text)?.[1]?.slice(outer.length) ?? '';
  return /^(\t| {2,4})$/.test(step) ? step : '    ';
}
