import * as ts from 'typescript/ast';
import type { FieldAxis } from '../../../evidence/study';
import { isFunction, walk } from '../../../syntax/nodes';
import type { Draft } from '../../draft';
import { importOf } from '../../rewrites/imports';
import { commentsAbove } from '../../text/comments';
import type { Code } from '../../text/edits';
import { startsLine, withItsLines } from '../../text/lines';
import { declareAbove } from '../state/declare';
import type { Group } from '../state/group';
import { topStatementOf, type Refuse } from '../state/scene';
import { parametersOf, type Family, type Signature } from './family';
import type { References } from './references';

/** A parameter that is to go. */
export interface Flag {
  readonly name: string;
  readonly position: number;
  readonly declaration: ts.ParameterDeclaration;
}

/** What both rewrites of a parameter list work with. */
export interface Callable extends Family, References {
  readonly group: Group;
}

export function flagsOf(own: Signature, fields: readonly FieldAxis['source'][]): Flag[] {
  return parametersOf(own).flatMap((declaration, position) => {
    const field = fields.find((one) => one.declaration === declaration);
    return field ? [{ name: field.name, position, declaration }] : [];
  });
}

/** A signature's own parameters for the flags. It may leave out those at the end. */
export function parametersFor(
  signature: Signature,
  flags: readonly Flag[],
): Map<Flag, ts.ParameterDeclaration> {
  const parameters = parametersOf(signature);
  return new Map(
    flags.flatMap((flag) =>
      parameters.slice(flag.position, flag.position + 1).map((own) => [flag, own] as const),
    ),
  );
}

export function isOptional({ questionToken, initializer }: ts.ParameterDeclaration): boolean {
  return questionToken !== undefined || initializer !== undefined;
}

export function bodyOf(signature: Signature): ts.Node | undefined {
  return isFunction(signature) ? signature.body : undefined;
}

/** Refuses what depends on the positions of the parameters. */
export function checkSignatures(
  { signatures, calls }: Callable,
  flags: readonly Flag[],
  refuse: Refuse,
): void {
  const last = flags.at(-1)?.position ?? 0;
  for (const signature of signatures) {
    for (const [position, parameter] of parametersOf(signature).entries()) {
      const isFlag = flags.some((flag) => flag.position === position);
      if (
        (position <= last && parameter.dotDotDotToken) ||
        (isFlag && (parameter.modifiers?.length || !ts.isIdentifier(parameter.name)))
      ) {
        refuse(
          parameter,
          'This signature does not take the flags as plain parameters.',
          'Give it a parameter for each flag, without a decorator.',
        );
      } else if (isFlag && parameter.type && !/^boolean( \| undefined)?$/.test(parameter.type.getText())) {
        refuse(
          parameter,
          'This signature says more about the flag than `boolean`, and that would be lost.',
          'Split the function by hand, or leave this flag out.',
        );
      }
    }
    walk(signature, (node) => {
      if (
        ts.isIdentifier(node) &&
        node.text === 'arguments' &&
        !('name' in node.parent && node.parent.name === node)
      ) {
        refuse(node, '`arguments` would no longer hold the flags.', 'Use the named parameters here.');
      }
      return !isFunction(node) || ts.isArrowFunction(node);
    });
  }
  for (const { node, skipped } of calls) {
    const spread = node.arguments.find(
      (argument, at) => at <= last + skipped && ts.isSpreadElement(argument),
    );
    if (spread)
      refuse(
        spread,
        'The flags come from a spread here.',
        'Pass each argument on its own, then migrate again.',
      );
  }
}

/** Puts one item in place of the first of some parameters or arguments, and removes the others. */
export function replaceItems(
  draft: Draft,
  list: readonly ts.Node[],
  items: readonly ts.Node[],
  code: Code | undefined,
): void {
  const [first, ...others] = items;
  if (!first) return;
  const edits = draft.editsAt(first);
  draft.countSite(first);
  const { text } = edits;
  const removed = code === undefined ? items : others;
  const lastKept = list.findLast((item) => !removed.includes(item));
  const end = list.at(-1)?.end ?? first.end;
  const hasTrailingComma = text[ts.skipTrivia(text, end)] === ',';
  for (const item of items) {
    // A comment of one word, such as `/* append */`, named the flag and goes with it.
    const before = /\/\*\s*[\w$]+\s*[:=]?\s*\*\/\s*$/.exec(text.slice(item.pos, item.getStart()));
    const [behind = '', comma = ''] =
      /^(?:\s*\/\*\s*[\w$]+\s*\*\/)?(\s*,)?([ \t]*\/\/ *[\w$]+(?=\r?\n))?/.exec(
        text.slice(item.end, item.end + 120),
      ) ?? [];
    const own = { start: before ? item.pos + before.index : item.getStart(), end: item.end + behind.length };
    if (item === first && code !== undefined)
      edits.replace(own, [code, item === lastKept && !hasTrailingComma ? '' : comma]);
    else if (startsLine(text, own.start) || (lastKept && item.pos < lastKept.pos))
      edits.remove(withItsLines(text, own));
    else edits.remove({ start: item.pos, end: own.end });
  }
  if (lastKept && lastKept !== first && lastKept.end < end && !hasTrailingComma) {
    const comma = ts.skipTrivia(text, lastKept.end);
    edits.remove({ start: comma, end: comma + 1 });
  }
}

/** Declares the new type above the function, and gives the name that a signature can use for it, if it can. */
export function declareType(
  { own, group, signatures }: Callable,
  draft: Draft,
  name: string,
  text: string,
): (at: ts.Node) => string | undefined {
  const home = own.getSourceFile();
  const [top] = [...signatures]
    .filter((one) => one.getSourceFile() === home)
    .map(topStatementOf)
    .toSorted((a, b) => a.pos - b.pos);
  declareAbove(draft, top ?? topStatementOf(own), [text]);
  const isExported = /^export /m.test(text);
  return (at) =>
    at.getSourceFile() === home
      ? name
      : isExported
        ? importOf(group.facts, at, name, home.fileName, true)?.add(draft, 'type')
        : undefined;
}

/** Rewrites the `@param` lines of the flags. `rewrite` gives each one's new name, or removes the line. */
export function rewriteDocs(
  draft: Draft,
  signature: Signature,
  flags: ReadonlyMap<Flag, ts.ParameterDeclaration>,
  rewrite: (lines: readonly { name: string; text: string }[]) => string[],
): void {
  const edits = draft.editsAt(signature);
  const holder = ts.findAncestor(
    signature,
    (above) => commentsAbove(above).length > 0 || ts.isStatement(above) || ts.isClassElement(above),
  );
  const comment = holder && commentsAbove(holder).at(-1);
  if (!comment) return;
  const names = [...flags.values()].map(({ name }) => name.getText());
  const pattern =
    /^([ \t]*\* *)@param +(?:\{[^}]*\} +)?\[?([\w$]+)(?:=[^\]]*)?\]? *(?:- *)?(.*(?:\r?\n[ \t]*\* +(?!@)\S.*)*)/gm;
  const tags = [...edits.text.slice(comment.start, comment.end).matchAll(pattern)].filter((match) =>
    names.includes(match[2] ?? ''),
  );
  const lines = rewrite(
    tags.map((match) => ({ name: match[2] ?? '', text: (match[3] ?? '').replaceAll('\r', '') })),
  );
  for (const [at, match] of tags.entries()) {
    const start = comment.start + match.index;
    const range = { start, end: start + match[0].trimEnd().length };
    if (at === 0 && lines.length > 0)
      edits.replace(range, lines.map((line) => `${match[1]}${line}`.trimEnd()).join('\n'));
    else edits.remove(withItsLines(edits.text, range));
  }
}
