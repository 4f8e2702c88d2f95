import { listOfFields } from '../../model/describe';
import type { Blocker } from '../../model/plan';
import { placeIn } from '../parse';
import type { Known } from '../read/library';
import { unreadablePart, type Study } from '../read/read-facts';
import type { Typer } from '../read/typer';
import type { Declaration, Span } from '../syntax';
import { mentions, typeOfSlot, wayBackOf, type Case } from './cases';
import { sumsOf } from './printing';
import type { Sketch } from './sketch';
import { typesBehind } from './sketch-of';
import { javaReleaseOf, OLDEST_JAVA } from './surroundings';

/** Why a sum type cannot go beside a type, or would not compile there. */
export function obstacles(
  { subject }: Study,
  sketch: Sketch,
  cases: readonly Case[],
  typer: Typer,
): Blocker[] {
  const { declaration, unit } = subject;
  const { language, path } = sketch;
  const blockers: Blocker[] = [];
  const block = (span: Span, reason: string, remedy: string): void =>
    void blockers.push({ place: placeIn(unit, span), reason, remedy });

  const error = unreadablePart(unit, declaration);
  if (error)
    block(
      error,
      'The code here could not be parsed, so some fields may be missing.',
      'Fix it if it is wrong, or copy the sum type from the matrix.',
    );
  for (const sum of sumsOf(path, unit.text)) {
    block(
      sum,
      `\`${sum.name}\` was generated for \`${path}\` already.`,
      'Delete it and its conversions to generate it anew. To add one for other fields, reword this comment.',
    );
  }
  if (!wayBackOf(sketch)) {
    const fixed = listOfFields(sketch.group.filter(({ isMutable }) => !isMutable).map(({ name }) => name));
    block(
      declaration.nameSpan,
      `No conversion can lead back to \`${path}\`: nothing can set ${fixed}, and no constructor just stores the fields.`,
      'Add a constructor that takes every field, or copy the sum type from the matrix.',
    );
  }
  const hidden = typesBehind(subject, sketch.group, typer).find(
    (known) =>
      known.declaration.path.includes('.') && /\b(private|protected)\b/.test(known.declaration.modifiers),
  );
  if (hidden && (language === 'kotlin' || language === 'swift')) {
    block(
      declaration.nameSpan,
      `\`${hidden.declaration.path}\` is private to the type around it, so code beside that cannot name it.`,
      `Make it ${language === 'kotlin' ? 'internal' : 'fileprivate'}.`,
    );
  }
  const generic = genericAround(subject, cases, typer);
  if (generic) {
    block(
      declaration.nameSpan,
      `The fields depend on the type parameters of \`${generic.path}\`, which the sum type cannot name.`,
      `Move \`${declaration.name}\` and its fields' types out of it, with type parameters of their own.`,
    );
  }
  const mangled = language === 'python' ? sketch.group.filter(({ name }) => name.startsWith('__')) : [];
  if (mangled.length > 0) {
    block(
      declaration.nameSpan,
      `Python hides ${listOfFields(mangled.map(({ name }) => name))} from code outside \`${path}\`, where the conversions go.`,
      'Begin the names with one underscore, or copy the sum type from the matrix.',
    );
  }
  const release = language === 'java' ? javaReleaseOf(unit.file) : undefined;
  if (release !== undefined && release < OLDEST_JAVA) {
    block(
      declaration.nameSpan,
      `The build is for Java ${release}, and sealed interfaces need Java ${OLDEST_JAVA}.`,
      "Raise the build's release.",
    );
  }
  return blockers;
}

/** A generic type around the subject, without whose parameters a field's type cannot be written. */
function genericAround(
  { declaration, unit }: Known,
  cases: readonly Case[],
  typer: Typer,
): Declaration | undefined {
  const own = new Set(declaration.typeParameters.map(({ name }) => name));
  const names = declaration.path.split('.');
  const outers = names.flatMap(
    (_, at) => (at > 0 && typer.resolve({ text: names.slice(0, at).join('.'), unit })?.declaration) || [],
  );
  // In Swift, a nested type takes the parameters of the one around it.
  const isNestedIn = (type: string, { name }: Declaration): boolean =>
    unit.language === 'swift' && type.includes(`${name}.`);
  const types = cases.flatMap(({ data }) => data.map(typeOfSlot));
  return [...outers, declaration].find((outer) =>
    outer.typeParameters.some(({ name }) =>
      types.some((type) => (!own.has(name) && mentions(type, name)) || isNestedIn(type, outer)),
    ),
  );
}
