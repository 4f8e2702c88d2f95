import type { Study } from '../../evidence/study';
import type { Blocker, Choices, Plan, ReadyPlan } from '../../model/plan';
import type { Codebase } from '../../project/codebase';
import { nodeAt } from '../../syntax/nodes';
import { placeIn, placeOf } from '../../syntax/place';
import { blocked } from '../verify/settle';
import { Unsplittable, schemaOf, type Schema } from './schema';

const BOUNDARY = 'the boundary style, which adds a union beside the schema';

/** What only an object schema has. */
const OBJECT_MEMBERS =
  'shape|extend|safeExtend|merge|pick|omit|partial|required|keyof|strict|strip|passthrough|loose|catchall';

/** Plans for a type that is inferred from a Zod object. `planType` plans as for any other type. */
export function planSchema(
  codebase: Codebase,
  { subject, group }: Study,
  choices: Choices,
  planType: (choices: Choices) => Plan,
): Plan {
  if (choices.style === 'boundary') return planType(choices);
  const style =
    choices.style === 'tag' || choices.literalUnion || choices.shared === 'wrapper' ? 'tag' : 'keep';
  const refuse = (reason: string, remedy: string): Plan =>
    blocked(style, [{ place: placeOf(subject.nameNode), reason, remedy }]);
  const inferred = `\`${subject.name}\` is inferred from a Zod schema`;
  if (style === 'tag') {
    return refuse(
      `${inferred}, and a tag would change the data that it parses.`,
      `Use the keep style with z.discriminatedUnion (--zod), or ${BOUNDARY}.`,
    );
  }
  if (/\binput\s*</.test(subject.declaration.getText()))
    return refuse(
      `${inferred}'s input.`,
      `Migrate the type of its output (\`z.infer\`), or use ${BOUNDARY}.`,
    );
  try {
    const schema = schemaOf(
      subject,
      group.map(({ source }) => source.declaration),
    );
    if (!choices.zod) {
      return refuse(
        `${inferred}, so it becomes a union only if the schema does.`,
        `Choose z.discriminatedUnion (--zod), which makes parsing stricter, or ${BOUNDARY}.`,
      );
    }
    const plan = planType({ ...choices, style });
    const blockers = [
      ...(plan.kind === 'blocked' ? plan.blockers : brokenUsers(codebase, schema, plan)),
      ...uncheckedUsers(codebase, schema),
    ].map((blocker) => explained(blocker, schema));
    return blockers.length > 0 ? blocked(style, blockers) : plan;
  } catch (error) {
    if (error instanceof Unsplittable) return blocked(style, [error.blocker]);
    throw error;
  }
}

/** A file can use the schema and never hold a value of the type. The plan has checked the files that it edits. */
function brokenUsers(codebase: Codebase, schema: Schema, { changes }: ReadyPlan): Blocker[] {
  const { name } = schema;
  const users = codebase
    .filesThatSee(name.getSourceFile().fileName, name.getStart())
    .filter((file) => !changes.some((change) => change.file === file));
  const unchecked = new Set(codebase.uncheckedFiles);
  const checked = users.filter((file) => !unchecked.has(file));
  const after = codebase.withTexts(new Map(changes.map((change) => [change.file, change.after])));
  try {
    const errors = after.errors(checked);
    const old = codebase.errors([...new Set(errors.map(({ file }) => file))]);
    const added = errors.filter(
      ({ file, start, code }) =>
        !old.some((one) => one.file === file && one.start === start && one.code === code),
    );
    return added.flatMap(({ file, start, message }) => {
      const ast = codebase.source(file)?.ast;
      const reason = `This would no longer compile: ${message.split('\n', 1).join('')}`;
      const remedy = `Change this place so that it works with a union, or use ${BOUNDARY}.`;
      return ast ? [{ place: placeOf(nodeAt(ast, start)), reason, remedy }] : [];
    });
  } finally {
    after.dispose();
  }
}

function uncheckedUsers(codebase: Codebase, schema: Schema): Blocker[] {
  const pattern = new RegExp(`\\b${schema.name.text.replaceAll('$', '\\$')}\\s*\\.(${OBJECT_MEMBERS})\\b`);
  return codebase.uncheckedFiles.flatMap((file) => {
    const match = pattern.exec(codebase.text(file));
    if (!match) return [];
    using parsed = codebase.api.createSourceFile(`${file}.ts`, codebase.text(file));
    const place = placeIn(parsed.sourceFile, match.index, match.index + match[0].length);
    return [needsObject({ ...place, file }, schema)];
  });
}

function explained(blocker: Blocker, schema: Schema): Blocker {
  return /Zod(Mini)?(Discriminated)?Union/.test(blocker.reason)
    ? needsObject(blocker.place, schema)
    : blocker;
}

function needsObject(place: Blocker['place'], { name }: Schema): Blocker {
  return {
    place,
    reason: `This needs \`${name.text}\` to be a single object schema.`,
    remedy: `Build it from an object schema of its own, or use ${BOUNDARY}.`,
  };
}
