// Before:  const Result = z.object({ ok: z.boolean(), error: z.string().optional() });
// After:   const Result = z.discriminatedUnion('ok', [
//            z.object({ ok: z.literal(true), error: z.never().optional() }),
//            z.object({ ok: z.literal(false), error: z.string() }),
//          ]);
import type * as ts from 'typescript/ast';
import { ABSENT } from '../../model/axis';
import { valuesIn } from '../../model/rows';
import type { Migration } from '../migration';
import { commentsAbove, commentsOf } from '../text/comments';
import { dedented, indentAt } from '../text/lines';
import { block, braced, fits, hang, quoted, type Manner } from '../text/manner';
import { capitalised, freeName, uncapitalised, wordsOf } from '../text/names';
import { nested } from '../union/field-tests';
import { guardsText } from '../union/guards';
import type { Member } from '../union/layout';
import { fieldSchemaOf, narrowedSchema, type FieldSchema } from './field-schema';
import { schemaOf, type Schema } from './schema';

interface Entry {
  readonly text: string;
  readonly above: readonly string[];
  readonly beside: string;
}

/** A field's schema that is longer than this is written once, however many members have it. */
const LONG = 50;

/**
 * Turns the schema behind a type into a union, and returns its text. Every member names every related field,
 * since Zod would silently strip one that it does not name. So input is either rejected or parsed as before.
 */
export function rewriteSchema({ draft, outline, layout, facts }: Migration): string {
  const { subject, group } = facts.study;
  const declarations = group.map(({ source }) => source.declaration);
  const schema = schemaOf(subject, declarations);
  const { statement, shape, object, z } = schema;
  const edits = draft.editsAt(statement);
  const indent = indentAt(edits.text, statement.getStart());
  const manner = { ...edits.manner, width: edits.manner.width - indent.length };
  const checker = facts.checkerAt(statement);
  if (!checker) throw new Error(`${statement.getSourceFile().fileName} is in no project.`);

  const taken = wordsOf(edits.text);
  const constants: string[] = [];
  const declare = (suffix: string, text: string): string => {
    const name = freeName([uncapitalised(outline.name) + suffix], (wish) => taken.has(wish));
    taken.add(name);
    constants.push(`const ${name} = ${text}${manner.semicolon}`);
    return name;
  };
  const fields = group.flatMap(({ source }) =>
    outline.group
      .filter(({ field }) => field === source.name)
      .map((field) => writtenOnce(fieldSchemaOf(schema, field, source, checker), layout.members, declare)),
  );
  const others = shape.properties.filter((property) => !declarations.includes(property));
  const shared =
    others.length > 0
      ? declare('Fields', entriesText(others.map(entryOf), `const ${outline.name}Fields = ;`, manner))
      : '';
  const members = layout.members.map((member) => {
    const entries = shape.properties.flatMap((property): Entry[] => {
      const own = fields[declarations.indexOf(property)];
      if (!own) return property === others[0] ? [{ text: `...${shared}`, above: [], beside: '' }] : [];
      const holds = ({ when }: Member): boolean =>
        valuesIn(when, own.field).some((value) => value !== ABSENT);
      const isHome = (layout.members.find(holds) ?? layout.members[0]) === member;
      const text = `${own.field.key}: ${narrowedSchema(schema, own, valuesIn(member.when, own.field))}`;
      return [{ text, ...(isHome ? commentsOf(property) : { above: [], beside: '' }) }];
    });
    return memberText(schema, entries, nested(manner));
  });

  const tag = fields.find((field) => discriminates(field, layout.members));
  const list = `[${hang(`\n${members.join(',\n')}${manner.trailingComma ? ',' : ''}`, manner.indent)}\n]`;
  const union = tag
    ? `${z}.discriminatedUnion(${quoted(tag.field.field, manner)}, ${list})`
    : `${z}.union(${list})`;
  const before = constants.map((constant) => `${constant}\n\n`).join('');
  if (before !== '') edits.insert(startWithComments(statement), hang(before, indent) + indent);
  edits.replace({ start: object.getStart(), end: object.end }, hang(union, indent));
  const guards = guardsText(outline, layout)
    .map((guard) => `\n\n${guard}`)
    .join('');
  draft.editsAt(subject.declaration).insert(subject.declaration.end, hang(guards, indent));

  const name = schema.name.text;
  draft.notes.add(
    `Parsing becomes stricter: \`${name}\` now rejects input that is in none of these variants. Check stored data and other senders first.`,
  );
  if (!tag)
    draft.notes.add(
      `No one required field tells the variants apart, so \`${name}\` becomes a \`${z}.union\`.`,
    );
  const positions = others.map((property) => shape.properties.indexOf(property));
  if (positions.some((position, at) => position - at !== positions[0]))
    draft.notes.add(`The keys of a value that \`${name}\` parses come in another order.`);
  return `${before}const ${name} = ${union}${manner.semicolon}${guards}`;
}

/** Comments that a blank line sets apart, such as a licence, are not the statement's own. */
function startWithComments(statement: ts.Node): number {
  const { text } = statement.getSourceFile();
  return commentsAbove(statement).reduceRight(
    (start, comment) => (/^[ \t\r]*\n?[ \t]*$/.test(text.slice(comment.end, start)) ? comment.start : start),
    statement.getStart(),
  );
}

function writtenOnce(
  schema: FieldSchema,
  members: readonly Member[],
  declare: (suffix: string, text: string) => string,
): FieldSchema {
  const { field, core, text } = schema;
  const holders = members.filter(({ when }) => valuesIn(when, field).some((value) => value !== ABSENT));
  if (field.kind !== 'presence' || holders.length < 2 || core.length <= LONG) return schema;
  const name = declare(capitalised(field.field.replaceAll(/\W/g, '')), core);
  return { ...schema, core: name, text: text.replace(core, () => name) };
}

/** Zod looks the member up by the raw input, before any default applies. */
function discriminates(
  { field, isOptional, isNullable, fallback }: FieldSchema,
  members: readonly Member[],
): boolean {
  const values = members.flatMap(({ when }) => valuesIn(when, field));
  const isPlain = field.kind !== 'presence' && !isOptional && !isNullable && !fallback;
  // Zod 3 cannot see into a union of literals, though it can into `z.enum`.
  const isListed = field.literals.every(({ text }) => /^['"]/.test(text)) || values.length === members.length;
  return isPlain && isListed && new Set(values).size === values.length;
}

function entryOf(property: ts.Node): Entry {
  const text = dedented(property.getSourceFile().text, { start: property.getStart(), end: property.end });
  return { text, ...commentsOf(property) };
}

function memberText({ call, shape, object }: Schema, entries: readonly Entry[], manner: Manner): string {
  const { text } = call.getSourceFile();
  const inLine = (start: number, end: number): string =>
    text.slice(start, end).replaceAll(/\s*\n\s*(?=[.)]|$)/g, '');
  const [before, after] = [inLine(call.getStart(), shape.getStart()), inLine(shape.end, object.end)];
  return before + entriesText(entries, `${before}${after},`, manner) + after;
}

/** `around` is the rest of the line. */
function entriesText(entries: readonly Entry[], around: string, manner: Manner): string {
  const line = braced(entries.map(({ text }) => text).join(', '), manner);
  if (fits(around + line, manner) && entries.every(({ above, beside }) => above.length === 0 && !beside))
    return line;
  const lines = entries.flatMap(({ text, above, beside }, at) => [
    ...above,
    `${text}${at < entries.length - 1 || manner.trailingComma ? ',' : ''}${beside && ` ${beside}`}`,
  ]);
  return block(lines, manner);
}
