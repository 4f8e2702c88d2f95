import * as ts from 'typescript/ast';
import { SymbolFlags, type Checker } from 'typescript/sync';
import { ABSENT, FALSE, PRESENT } from '../../model/axis';
import type { Field } from '../../subjects/subject';
import type { GroupField } from '../outline';
import { dedented } from '../text/lines';
import { asValue, isTwoValued } from '../union/field-tests';
import { Unsplittable, stepOf, type Schema, type Step } from './schema';

/** The schema of one related field, taken apart. */
export interface FieldSchema {
  readonly field: GroupField;
  readonly text: string;
  /** What is left without `.optional()`, `.nullable()`, `.default()` and `.describe()`. */
  readonly core: string;
  readonly isOptional: boolean;
  readonly isNullable: boolean;
  /** The call of `.default()`, and the value that it gives on the field's axis. */
  readonly fallback: { readonly text: string; readonly value: string } | undefined;
  readonly descriptions: string;
}

const LAYERS = /^(optional|nullable|nullish|default|describe|meta)$/;
/** These take `undefined` or `null` and give something else, so a member would accept the wrong input. */
const CONVERTING = /^(catch|coerce|preprocess|default|_default|prefault|any|unknown|custom)$/;
const LISTING = /^(boolean|enum|nativeEnum|union|or|literal|string|extract|exclude|describe|meta)$/;

export function fieldSchemaOf(
  { z }: Schema,
  field: GroupField,
  source: Field,
  checker: Checker,
): FieldSchema {
  const { declaration, domain } = source;
  const refuse = (why: string, change: string): never => {
    throw new Unsplittable(declaration, `The schema of \`${field.field}\` ${why}.`, change);
  };
  const whole = ts.isPropertyAssignment(declaration)
    ? declaration.initializer
    : ts.isShorthandPropertyAssignment(declaration)
      ? declaration.name
      : refuse('is not an expression', 'Write it as a property');
  const layers: Step[] = [];
  let core: ts.Node = whole;
  for (let step = stepOf(core); step && LAYERS.test(step.method); step = stepOf(core)) {
    layers.push(step);
    core = (step.target.getText() === z ? step.call.arguments[0] : undefined) ?? step.target;
  }
  const at = (pattern: RegExp): number => layers.findIndex(({ method }) => pattern.test(method));
  const [optionalAt, defaultAt] = [at(/^(optional|nullish)$/), at(/^default$/)];
  const [isOptional, isNullable] = [optionalAt >= 0 && defaultAt < 0, at(/^(nullable|nullish)$/) >= 0];
  if (optionalAt >= 0 && optionalAt < defaultAt)
    refuse('has `.optional()` after `.default()`, which Zod 3 and 4 read differently', 'Keep one of the two');
  const odd = methodsIn(core, checker).find((name) =>
    field.kind === 'presence' ? CONVERTING.test(name) : !LISTING.test(name),
  );
  if (odd !== undefined)
    refuse(
      `uses \`${odd}\`, so its input does not show which member it is in`,
      'Convert the input before this schema',
    );
  if ((domain.undefinable && !isOptional) || (domain.nullable && !isNullable))
    refuse('allows `null` or `undefined` further in', 'Write that here, as `.nullable()` or `.optional()`');

  const { text } = declaration.getSourceFile();
  const textOf = (node: ts.Node): string => dedented(text, { start: node.getStart(), end: node.end });
  const suffixOf = ({ call, target }: Step): string =>
    dedented(text, { start: target.end, end: call.end }).trimStart();
  const step = layers[defaultAt];
  const value = step && valueOf(field, step.call.arguments[0]);
  return {
    field,
    text: textOf(whole),
    core: textOf(core),
    isOptional,
    isNullable,
    fallback: step && {
      text: suffixOf(step),
      value: value ?? refuse('has a default that is not a literal', 'Write the value out'),
    },
    descriptions: layers
      .filter(({ method }) => /^(describe|meta)$/.test(method))
      .map(suffixOf)
      .toReversed()
      .join(''),
  };
}

/** The schema that lets a field have only some values, and gives for those what it gave before. */
export function narrowedSchema(
  { z, isMini }: Schema,
  schema: FieldSchema,
  values: readonly string[],
): string {
  const { field, fallback } = schema;
  if (values.length === field.values.length) return schema.text;
  const mayRest = values.includes(isTwoValued(field) ? FALSE : ABSENT);
  const [isOptional, isNullable] = [mayRest && schema.isOptional, mayRest && schema.isNullable];
  const sentinels = mayRest
    ? field.absentTypes.filter((type) => type !== 'null' && type !== 'undefined')
    : [];
  const literals = [
    ...field.literals.filter(({ value }) => values.includes(value)).map(({ text }) => asValue(text)),
    ...sentinels,
  ];
  const wrap = (method: string, inner: string): string =>
    isMini ? `${z}.${method}(${inner})` : `${inner}.${method}()`;
  const held =
    values.includes(PRESENT) && field.kind === 'presence' ? schema.core : literalsSchema(z, literals);
  const base = held ?? `${z}.${isNullable ? 'null' : 'never'}()`;
  const layer =
    isNullable && held !== undefined
      ? isOptional
        ? 'nullish'
        : 'nullable'
      : isOptional
        ? 'optional'
        : undefined;
  return [
    layer === undefined ? base : wrap(layer, base),
    fallback && values.includes(fallback.value) ? fallback.text : '',
    held === undefined ? '' : schema.descriptions,
  ].join('');
}

function literalsSchema(z: string, literals: readonly string[]): string | undefined {
  const each = literals.map((literal) => `${z}.literal(${literal})`);
  if (each.length <= 1) return each[0];
  return literals.every((literal) => /^['"]/.test(literal))
    ? `${z}.enum([${literals.join(', ')}])`
    : `${z}.union([${each.join(', ')}])`;
}

function valueOf(field: GroupField, argument: ts.Expression | undefined): string | undefined {
  if (!argument) return undefined;
  const isWrittenAs = (text: string): boolean =>
    text.replaceAll('"', "'") === argument.getText().replaceAll('"', "'");
  if (field.absentTypes.some(isWrittenAs)) return isTwoValued(field) ? FALSE : ABSENT;
  if (field.kind !== 'presence') return field.literals.find(({ text }) => isWrittenAs(asValue(text)))?.value;
  return /^(['"`[{\d-]|true$|false$)/.test(argument.getText()) ? PRESENT : undefined;
}

/** The names in a chain of calls, followed through the constant that it starts from. Arguments are left out. */
function methodsIn(node: ts.Node, checker: Checker, seen = new Set<ts.Node>()): string[] {
  if (ts.isCallExpression(node) || ts.isParenthesizedExpression(node)) {
    const own =
      ts.isIdentifier(node.expression) && ts.isCallExpression(node) ? [`${node.expression.text}()`] : [];
    return [...own, ...methodsIn(node.expression, checker, seen)];
  }
  if (ts.isPropertyAccessExpression(node))
    return [node.name.text, ...methodsIn(node.expression, checker, seen)];
  const named = ts.isShorthandPropertyAssignment(node.parent)
    ? checker.getShorthandAssignmentValueSymbol(node.parent)
    : checker.getSymbolAtLocation(node);
  const symbol = named && named.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(named) : named;
  const handle = symbol?.declarations.find(({ kind }) => kind === ts.SyntaxKind.VariableDeclaration);
  const declaration = handle?.resolve();
  if (
    !declaration ||
    !ts.isVariableDeclaration(declaration) ||
    !declaration.initializer ||
    seen.has(declaration)
  )
    return [];
  return methodsIn(declaration.initializer, checker, seen.add(declaration));
}
