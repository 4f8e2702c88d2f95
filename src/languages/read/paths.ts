import { dottedName, walk, type Code, type Routine } from '../syntax';
import { SEE_THROUGH } from './typer';

const membersUsed = new WeakMap<Routine, Map<string, Set<string>>>();

/** The members that a routine uses, by the spelling of what it uses them on. */
export function membersUsedIn(routine: Routine): ReadonlyMap<string, ReadonlySet<string>> {
  const known = membersUsed.get(routine);
  if (known) return known;
  const found = new Map<string, Set<string>>();
  walk(routine.body, (code) => {
    const holder = code.kind === 'member' && code.of && !SEE_THROUGH.test(code.name) && dottedName(code.of);
    if (holder) found.set(holder, (found.get(holder) ?? new Set<string>()).add(code.name));
  });
  membersUsed.set(routine, found);
  return found;
}

/** Whether code only names a value that is there already. */
export function isPath(code: Code): boolean {
  if (code.kind === 'call')
    return (
      code.callee.kind === 'member' &&
      SEE_THROUGH.test(code.callee.name) &&
      !code.callee.name.startsWith('clone') &&
      code.args.length === 0
    );
  return (
    code.kind === 'name' ||
    (code.kind === 'member' && !!code.of) ||
    ((code.kind === 'force' || code.kind === 'lend') && isPath(code.value))
  );
}
