// Guards that a fix added, and unchecked unwraps and casts that it took away.
import type { Code } from '../../languages/syntax';
import { code as span } from '../report';
import { hasMore, type Change, type Reading, type Version } from './change';

const OPTIONAL = /\bOptional\b|\bNone\b|[?!]$/;
const PARSED = /\bjson\.loads?\(|\.json\(\)|\bsafe_load\(|JSONSerialization|JSONObject\(/;

/** `user!!.name` and `user!.name` become a check. */
export function removedUnwraps(change: Change): Reading[] {
  const { old, now } = change;
  return old.changed.flatMap((forced): Reading[] => {
    if (forced.kind !== 'force') return [];
    const name = old.spelling(forced.value);
    const isForced = (code: Code, version: Version): boolean =>
      code.kind === 'force' && version.spelling(code.value) === name;
    const added = now.changed.find((code) => checksPresence(name)(code, now));
    if (!added || !hasMore({ old: now, now: old }, isForced) || !hasMore(change, checksPresence(name)))
      return [];
    const about = old.declarationOf(name, forced);
    return [
      {
        kind: about.type === undefined ? 'missing-narrowing' : 'loose-optional',
        about,
        added,
        symptom: 'absence',
        isGuard: true,
        invalidState: `${span(name)} is absent where the code takes it to be there.`,
        weakness: `${span(name)} can be absent, and ${span(old.text(forced))} told the compiler that it never is.`,
        stricterDesign: `Unwrap ${span(name)} with a check, or hold it in a state that always has it.`,
        benefit: 'A use that forgets the absent case does not compile.',
      },
    ];
  });
}

/** Swift's `as!` and Kotlin's `as` become `as?` or `is`. */
export function removedCasts({ old, now }: Change): Reading[] {
  if (old.unit.language === 'python') return [];
  const forced = old.unit.language === 'swift' ? /(\S+) as! ([\w.]+|\[.*?\])/g : /(\S+) as ([\w.]+)/g;
  const [before, after] = [old.text(old.routine), now.text(now.routine)];
  const count = (text: string, part: string): number => text.split(part).length - 1;
  return [...before.matchAll(forced)].flatMap((match): Reading[] => {
    const [whole, operand = '', type = ''] = match;
    const check = [` as? ${type}`, `is ${type}`].find((part) => count(after, part) > count(before, part));
    if (check === undefined || count(after, whole) >= count(before, whole)) return [];
    const value = operand.replace(/^.*\((?!.*\))/, '');
    const [start, at] = [old.routine.start + match.index, now.routine.start + after.indexOf(check)];
    const isExternal = PARSED.test(before) && value.includes('[');
    return [
      {
        kind: isExternal ? 'external-shape' : 'missing-narrowing',
        about: old.declarationOf(value, { start, end: start + whole.length }),
        added: { start: at, end: at },
        symptom: 'absence',
        isGuard: true,
        invalidState: `${span(value)} is not a ${span(type)}.`,
        weakness: `The cast of ${span(value)} to ${span(type)} claims a type that nothing had checked.`,
        stricterDesign: isExternal
          ? 'Decode the data into a declared type where it comes in.'
          : `Declare ${span(value)} as the type that is needed, or as a sealed set of types, and match on it.`,
        benefit: 'The compiler asks what happens to the other cases.',
      },
    ];
  });
}

/** A check for `None` or of a type, on a value whose member was read without one. */
export function addedChecks(change: Change): Reading[] {
  const { old, now } = change;
  return now.changed.flatMap((added): Reading[] => {
    const isKind = added.kind === 'call' && now.path(added.callee) === 'isinstance';
    const name = now.path(isKind ? added.args[0]?.value : checkedBy(added, now));
    if (name === undefined) return [];
    const isAlike = (code: Code, version: Version): boolean =>
      isKind
        ? code.kind === 'call' && version.text(code).startsWith(`isinstance(${name},`)
        : checksPresence(name)(code, version);
    const isRead = (code: Code, version: Version): boolean =>
      code.kind === 'member' && code.of?.kind !== 'force' && version.path(code.of) === name;
    const later = now.all.find((code) => code.start >= added.start && isRead(code, now));
    const read = later && old.all.find((code) => isRead(code, old) && old.path(code) === now.path(later));
    if (!read || old.all.some((code) => isAlike(code, old))) return [];

    const about = old.declarationOf(name, read);
    const { type } = about;
    const isTruth = !isKind && now.path(added) === name;
    // A test for truth on something that cannot be `None` is about emptiness.
    if (isTruth && !OPTIONAL.test(type ?? '')) return [];
    const base = {
      about,
      added,
      symptom: 'absence',
      isGuard: true,
      benefit: 'A type checker then asks for this guard at every use.',
    } as const;
    const invalidState = `${span(name)} is ${isKind ? 'of another type' : 'absent'} at ${span(old.text(read))}.`;
    return [{ ...base, invalidState, ...blame(old, name, type, isKind) }];
  });
}

function blame(
  old: Version,
  name: string,
  type: string | undefined,
  isKind: boolean,
): Pick<Reading, 'kind' | 'weakness' | 'stricterDesign'> {
  const value = span(name);
  if (isParsed(old, name)) return outside(name);
  if (type && /^(Any|object)\b/.test(type))
    return {
      kind: 'any-workaround',
      weakness: `${value} is declared as ${span(type)}, which turns off every check on it.`,
      stricterDesign: `Give ${value} its real type.`,
    };
  if (type && isKind && /\||Union/.test(type))
    return {
      kind: 'broad-union',
      weakness: `${span(type)} mixes kinds of value, and nothing made the code tell them apart.`,
      stricterDesign: `Convert ${value} to one type where it comes in, and run a type checker.`,
    };
  if (type && !isKind && OPTIONAL.test(type))
    return {
      kind: 'loose-optional',
      weakness: `${value} is ${span(type)}, and nothing made this use allow for that.`,
      stricterDesign: `Make ${value} required in the states that have it, and have a type checker enforce the rest.`,
    };
  return {
    kind: 'compensating-guard',
    weakness: type
      ? `${value} is declared as ${span(type)}, yet the fix had to check it.`
      : `No declaration in this file says that ${value} needs this check.`,
    stricterDesign: `Declare all that ${value} can be, or check it once where it is made.`,
  };
}

/** Python's `data['key']` becomes `data.get('key')`, or is tested with `in`. */
export function checkedKeys({ old, now }: Change): Reading[] {
  if (old.unit.language !== 'python') return [];
  return old.all.flatMap((read): Reading[] => {
    const owner = read.kind === 'member' && /['"]\]$/.test(old.text(read)) ? old.path(read.of) : undefined;
    if (read.kind !== 'member' || owner === undefined || owner.endsWith('environ')) return [];
    const isCheck =
      (version: Version) =>
      (code: Code): boolean =>
        (code.kind === 'bind' && code.name === '' && version.path(code.value) === old.path(read)) ||
        version.text(code).replaceAll('"', "'").startsWith(`${owner}.get('${read.name}'`);
    const added = now.changed.find(isCheck(now));
    const parent = old.parents.get(read);
    if (!added || old.all.some(isCheck(old)) || (parent?.kind === 'assign' && parent.target === read))
      return [];
    const invalidState = `${span(owner)} lacks the key ${span(read.name)}.`;
    const benefit = 'A key that may be missing is declared so, and each read has to allow for it.';
    return [
      {
        ...outside(owner),
        about: old.declarationOf(owner, read),
        added,
        symptom: 'absence',
        isGuard: true,
        invalidState,
        benefit,
      },
    ];
  });
}

function outside(name: string): Pick<Reading, 'kind' | 'weakness' | 'stricterDesign'> {
  return {
    kind: 'external-shape',
    weakness: `${span(name)} is raw data, and is read as if its shape were known.`,
    stricterDesign: 'Turn the data into a declared type in one function that checks it.',
  };
}

function isParsed(version: Version, name: string): boolean {
  const [root] = name.split('.');
  return version.all.some((code) => {
    const target =
      code.kind === 'let' ? code.name : code.kind === 'assign' ? version.path(code.target) : undefined;
    return target === root && PARSED.test(version.text(code));
  });
}

function checksPresence(name: string): (code: Code, version: Version) => boolean {
  return (code, version) => {
    const value = checkedBy(code, version);
    return value !== undefined && version.spelling(value) === name;
  };
}

/** The value whose absence a piece of code allows for. */
function checkedBy(code: Code, version: Version): Code | undefined {
  if (code.kind === 'bind') return code.value;
  if (code.kind === 'fallback') return code.left;
  if (code.kind === 'member' && code.isSafe) return code.of;
  if (code.kind === 'equals')
    return code.right.kind === 'constant' && code.right.value === null ? code.left : undefined;
  const parent = version.parents.get(code);
  const isTested =
    parent?.kind === 'not' ||
    parent?.kind === 'and' ||
    parent?.kind === 'or' ||
    (parent?.kind === 'if' && parent.test === code);
  return isTested && version.unit.language === 'python' && version.path(code) !== undefined
    ? code
    : undefined;
}
