// Before:  useCallback(() => setIsOpen(false), [setIsOpen]);    useMemo(() => ({ target, setTarget }), [target]);
// After:   useCallback(() => setState(CLOSED), []);             useMemo(() => ({ target, setTarget }), [target, setTarget]);
import * as ts from 'typescript/ast';
import { append } from '../../../syntax/file-syntax';
import { ancestors, calleeName, contains } from '../../../syntax/nodes';
import { indentAt, startsLine } from '../../text/lines';
import { removeItems } from '../../text/lists';
import type { Scene } from '../state/scene';
import type { Hooks } from './find';

const WITH_DEPENDENCIES = /^use((Layout|Insertion)?Effect|Memo|Callback|ImperativeHandle)$/;

/**
 * No setter ever changes, so this alters no behaviour. One that is gone leaves the arrays. One that is now a callback
 * joins those of the hooks that use it, since React's lint rule no longer knows it to be stable.
 */
export function rewriteDependencies({ draft }: Scene, { all }: Hooks): void {
  const removed = new Map<ts.Node, ts.Node[]>();
  const added = new Map<ts.Node, string[]>();
  for (const { dependencies, handOvers, setter } of all) {
    for (const node of handOvers.length > 0 ? [] : dependencies) append(removed, node.parent, node);
    for (const list of new Set(handOvers.flatMap(listsAround)))
      if (setter && !dependencies.some(({ parent }) => parent === list))
        append(added, list, setter.getText());
  }
  for (const list of new Set([...removed.keys(), ...added.keys()])) {
    if (!ts.isArrayLiteralExpression(list)) continue;
    const [gone, names] = [new Set(removed.get(list)), added.get(list) ?? []];
    const last = list.elements.findLast((element) => !gone.has(element));
    if (!last) {
      draft.replace(list, `[${names.join(', ')}]`);
      continue;
    }
    const edits = draft.editsAt(list);
    const gap = startsLine(edits.text, last.getStart()) ? `\n${indentAt(edits.text, last.getStart())}` : ' ';
    if (names.length > 0)
      edits.insert(
        last.end,
        names.map((name) => `,${gap}${name}`),
      );
    if (gone.size > 0) removeItems(edits, [...list.elements], gone);
  }
}

function listsAround(node: ts.Node): ts.Node[] {
  return [...ancestors(node)].filter(ts.isCallExpression).flatMap((call) => {
    const [callback, list] = call.arguments.slice(-2);
    const isHook = WITH_DEPENDENCIES.test(calleeName(call) ?? '');
    return isHook && callback && list && ts.isArrayLiteralExpression(list) && contains(callback, node)
      ? [list]
      : [];
  });
}
