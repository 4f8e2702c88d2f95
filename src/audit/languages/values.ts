// Fixes that show a value or a combination which the declared types should not have allowed.
import { calledName, childrenOf, walk, type Code } from '../../languages/syntax';
import { listOfFields } from '../../model/describe';
import { roleOf } from '../../model/vocabulary';
import { gist, lastNameIn } from '../cause';
import { code as span } from '../report';
import { hasMore, type Change, type Reading, type Version } from './change';

interface Write {
  readonly path: string;
  readonly value: Code;
}

/** A function now throws on one of its arguments. */
export function addedRejections({ old, now }: Change): Reading[] {
  const rejections = (version: Version): (readonly [string, Code])[] =>
    childrenOf(version.routine.body).flatMap((code) => {
      const last = code.kind === 'if' && (code.yes.kind === 'block' ? code.yes.body.at(-1) : code.yes);
      if (!last || last.kind !== 'exit' || last.how !== 'throw') return [];
      const names = new Set<string>();
      walk(code.test, (part) => {
        if (part.kind === 'name' || part.kind === 'member') names.add(part.name);
      });
      const [name, other] = [...names].filter((each) => each !== 'len');
      return name !== undefined && other === undefined ? [[name, code] as const] : [];
    });
  return rejections(now).flatMap(([name, added]): Reading[] => {
    const type = old.routine.parameters.find((parameter) => parameter.name === name)?.type;
    if (type === undefined || /^bool/i.test(type) || rejections(old).some(([known]) => known === name))
      return [];
    return [
      {
        kind: 'rejecting-signature',
        about: old.declarationOf(name, { start: old.routine.start, end: old.routine.body.start }),
        added,
        symptom: 'value',
        isGuard: true,
        isPartial: !/None|Optional|\?$/.test(type),
        invalidState: `A caller passes a ${span(name)} that the function cannot work with.`,
        weakness: `${span(`${name}: ${type}`)} accepts such a value, and the body now throws on it.`,
        stricterDesign: `Give ${span(name)} a type that holds only the accepted values.`,
        benefit: 'The signature says what the function accepts.',
      },
    ];
  });
}

/** A test for `-1`, on something that the old code gives `-1` for "none". */
export function sentinels({ old, now }: Change): Reading[] {
  const testedIn = (version: Version, code: Code): string | undefined =>
    /^([\w.]+)(?:[=!]=-1|>-1|>=0|<0)$/.exec(gist(version.text(code)))?.[1];
  return now.changed.flatMap((added): Reading[] => {
    const name = testedIn(now, added);
    if (name === undefined || old.all.some((code) => testedIn(old, code) === name)) return [];
    const given = new RegExp(
      `\\b${lastNameIn(name)}(: *\\w+)? = (-1\\b|.*\\.(r?find|(last)?[iI]ndexOf\\w*)\\b)`,
    ).exec(old.unit.text);
    if (!given || !old.all.some((code) => old.path(code) === name)) return [];
    return [
      {
        kind: 'sentinel',
        about: old.declarationOf(name, { start: given.index, end: given.index + given[0].length }),
        added,
        symptom: 'absence',
        isGuard: true,
        invalidState: `${span(name)} is \`-1\`, which means "none", and is taken for a real value.`,
        weakness: '"None" is spelled `-1`, which is a number like any other.',
        stricterDesign: `Make ${span(name)} optional, with no value for "none".`,
        benefit: 'A use has to allow for the "none" case.',
      },
    ];
  });
}

/** A field is now reset beside a write to another, and their names say that they belong to one state. */
export function forgottenResets(change: Change): Reading[] {
  const { old, now } = change;
  const textOf = (version: Version, { path, value }: Write): string => `${path}=${gist(version.text(value))}`;
  return now.all.flatMap((group) => {
    const writes = writesIn(now, group);
    return writes.flatMap((reset): Reading[] => {
      const own = roleOf(lastNameIn(reset.path));
      if (
        reset.value.kind !== 'constant' ||
        reset.value.value ||
        own.role === 'none' ||
        !now.changed.includes(reset.value)
      )
        return [];
      const companion = writes.find((other) => {
        const { role, topic } = roleOf(lastNameIn(other.path));
        const isRelated =
          role !== 'none' && role !== own.role && (topic === own.topic || topic === '' || own.topic === '');
        const before = old.all
          .map((each) => writesIn(old, each))
          .filter((all) => all.some((each) => textOf(old, each) === textOf(now, other)));
        return isRelated && before.some((all) => !all.some(({ path }) => path === reset.path));
      });
      if (!companion) return [];
      if (
        !hasMore(change, (code, version) => writesIn(version, code).some(({ path }) => path === reset.path))
      )
        return [];
      const [field, other] = [lastNameIn(reset.path), lastNameIn(companion.path)];
      const holder = old.unit.declarations.find(({ fields }) =>
        [field, other].every((name) => fields.some((each) => each.name === name)),
      );
      const declared = holder?.fields.find(({ name }) => name === field);
      const fields = listOfFields([other, field]);
      return [
        {
          kind: 'invalid-combination',
          about:
            holder && declared
              ? { name: `${holder.name}.${field}`, names: [holder.path, field], typeDepth: 1, span: declared }
              : old.declarationOf(reset.path, old.routine),
          added: reset.value,
          symptom: 'staleness',
          invalidState: `${span(other)} becomes ${span(now.text(companion.value))} while ${span(field)} keeps its value from the state before.`,
          weakness: `${fields} depend on each other, and each can be written alone.`,
          stricterDesign: `Make ${fields} one sum type, with a case for each state that is meant.`,
          benefit: 'A change of state replaces the whole value, so there is no reset to forget.',
        },
      ];
    });
  });
}

/** The assignments of a block, or the fields that a `copy` changes. */
function writesIn(version: Version, group: Code): Write[] {
  if (group.kind === 'make' && group.base)
    return group.args.flatMap(({ label, value }) => (label === undefined ? [] : { path: label, value }));
  return (group.kind === 'block' ? group.body : []).flatMap((code) => {
    const path =
      code.kind === 'assign' ? version.path(code.target)?.replace(/(?<=\w)\.value$/, '') : undefined;
    return code.kind === 'assign' && path !== undefined ? { path, value: code.value } : [];
  });
}

/** Python runs nothing of a coroutine that is not awaited. Kotlin and Swift do not compile such a call. */
export function addedAwaits(change: Change, added: string): Reading[] {
  const { old, now } = change;
  return now.changed.flatMap((code): Reading[] => {
    if (old.unit.language !== 'python' || code.kind !== 'await' || code.value.kind !== 'call') return [];
    const [callee, name] = [now.spelling(code.value.callee), calledName(code.value)];
    const isCall = (each: Code, version: Version): boolean =>
      each.kind === 'call' && version.spelling(each.callee) === callee;
    const lost = old.changed.find(
      (each) =>
        isCall(each, old) && ['block', 'assign', 'if', 'not'].includes(old.parents.get(each)?.kind ?? ''),
    );
    if (!lost || hasMore(change, isCall) || added.includes(`async def ${name}(`)) return [];
    return [
      {
        kind: 'lost-promise',
        about: old.declarationOf(`${name}()`, lost),
        added: code,
        symptom: 'promise',
        invalidState: `The coroutine from ${span(`${callee}()`)} is taken for its result, and never runs.`,
        weakness: 'Nothing checked that a coroutine is awaited.',
        stricterDesign: `Annotate ${span(`${name}()`)}, and run a type checker that reports unused coroutines.`,
        benefit: 'A call without `await` is caught before the code runs.',
      },
    ];
  });
}

/** A word that nothing else uses is replaced with one that the file knows. */
export function wrongWords({ old, now }: Change): Reading[] {
  const comparisons = (version: Version): { code: Code; name: string; word: string }[] =>
    version.changed.flatMap((code) =>
      code.kind === 'equals' && code.right.kind === 'text'
        ? { code, name: version.spelling(code.left), word: code.right.value }
        : [],
    );
  const knows = ({ unit }: Version, word: string): boolean =>
    unit.text.replaceAll('"', "'").includes(`'${word}'`);
  return comparisons(old).flatMap(({ code, name, word }): Reading[] => {
    const right = comparisons(now).find((each) => each.name === name && knows(old, each.word));
    const about = old.declarationOf(name, code);
    if (!right || knows(now, word) || !/^(str|String)$/.test(about.type ?? '')) return [];
    return [
      {
        kind: 'broad-union',
        about,
        added: right.code,
        symptom: 'value',
        invalidState: `${span(name)} is compared with ${span(word)}, which it never is.`,
        weakness: `${span(about.name)} is any string, though the code uses only a few words for it.`,
        stricterDesign: 'Declare it as an enum of its values.',
        benefit: 'A misspelt or outdated value is a type error.',
      },
    ];
  });
}
