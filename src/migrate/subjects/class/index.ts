// Before:  private connected = false;
//          private socket: Socket | null = null;
// After:   private state: ChannelState = { connected: false, socket: null };
import * as ts from 'typescript/ast';
import { isClass, isFunction } from '../../../syntax/nodes';
import { firstRows } from '../state/fit';
import type { Group } from '../state/group';
import type { Quiet } from '../state/quiet';
import { runsOf } from '../state/runs';
import type { Holder, Refuse } from '../state/scene';
import { birthOf } from './birth';
import { changesOf } from './changes';
import { rewriteFields } from './fields';
import { guardsOf } from './guards';
import { ClassNames } from './names';
import { checkClass } from './obstacles';
import { rewriteReads, withFewerGetters } from './reads';
import { detoursIn, rewriteRun } from './updates';

/** The related fields of a class. */
export function classHolder(group: Group, quiet: Quiet, refuse: Refuse): Holder {
  const { subject, uses } = group.study;
  const { declaration } = subject;
  if (!isClass(declaration)) throw new Error(`${subject.name} is not a class.`);
  checkClass(group, declaration, refuse);
  const birth = birthOf(group, declaration, runsOf(group, quiet, changesOf(group, refuse)), refuse);
  const members = new Set(
    uses.flatMap(
      ({ node }) =>
        ts.findAncestor(node, (above) => isClass(above.parent ?? above) && ts.isClassElement(above)) ?? [],
    ),
  );
  return {
    runs: birth.runs,
    initial: birth.initial,
    knowledge: { guardOf: guardsOf(group, declaration) },
    follow(flow) {
      for (const member of members) {
        const isOwnConstructor = ts.isConstructorDeclaration(member) && member.parent === declaration;
        const start =
          isOwnConstructor && birth.initial && birth.isPrivate
            ? new Set(firstRows(group, birth.initial))
            : undefined;
        const fn =
          ts.isPropertyDeclaration(member) && member.initializer && ts.isArrowFunction(member.initializer)
            ? member.initializer
            : member;
        flow.follow((isFunction(fn) && fn.body) || member, start);
      }
    },
    detoursIn,
    polish: (draft, redraft, problemsOf) => withFewerGetters(group, draft, redraft, problemsOf),
    explain({ node, message }) {
      const read = group.facts.reads.get(node) ?? group.facts.reads.get(node.parent);
      if (!read || !/\b(null|undefined)\b/.test(message)) return undefined;
      return {
        reason: `Once the fields are one state, the compiler cannot tell here that \`${read.axis.field}\` is set.`,
        remedy: 'Keep the value in a constant where it is assigned, and use that constant here.',
      };
    },
    write(scene) {
      const names = new ClassNames(scene, declaration);
      const left = [...rewriteReads(scene, names)];
      for (const run of scene.runs) {
        const reads = left.filter(([, change]) => run.changes.includes(change));
        const isFirst = !birth.initial && run.changes.some((change) => birth.firstWrites.has(change));
        rewriteRun(scene, names, run, isFirst, new Map([...run.forwarded, ...reads]));
      }
      rewriteFields(scene, names, declaration, birth);
    },
  };
}
