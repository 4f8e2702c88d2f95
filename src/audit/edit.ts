import * as ts from 'typescript/ast';
import { ancestors, isClass, isFunction, nameText, walk } from '../syntax/nodes';
import { functionName } from '../syntax/place';
import { gist } from './cause';
import { hunkAdding, oldLineOf, type FilePatch, type Hunk } from './patch';

/** One file before and after a fix, as syntax. */
export class Edit {
  /** The nodes of the new file that lie wholly or partly on added lines, outermost first. */
  readonly touched: readonly ts.Node[];
  /** The same for the old file. A node around an insertion is among them. */
  private readonly replaced: readonly ts.Node[];
  private readonly oldScopes = new Map<ts.Node, ts.Node | undefined>();

  constructor(
    readonly patch: FilePatch,
    readonly before: ts.SourceFile,
    readonly after: ts.SourceFile,
  ) {
    const hunks = patch.hunks.filter(({ size }) => size > 0);
    this.touched = nodesOn(
      after,
      hunks.map(({ newStart, newEnd }) => [newStart, newEnd]),
    );
    this.replaced = nodesOn(
      before,
      hunks.map(({ oldStart, oldEnd }) => [oldStart, oldEnd]),
    );
  }

  hunkOf(added: ts.Node): Hunk | undefined {
    return hunkAdding(this.patch.hunks, lineOf(added), lastLineOf(added));
  }

  /** The old version of the named function, type or statement around a new node. */
  oldScopeOf(node: ts.Node): ts.Node | undefined {
    const scope = scopeOf(node);
    if (!this.oldScopes.has(scope)) {
      const path = pathOf(scope).join();
      const isSame = (old: ts.Node): boolean => isScope(old) && pathOf(old).join() === path;
      const line = oldLineOf(this.patch.hunks, lineOf(scope));
      this.oldScopes.set(
        scope,
        this.nearest(scope, [...nodesOn(this.before, [[line, line + 1]]), ...this.replaced].filter(isSame)),
      );
    }
    return this.oldScopes.get(scope);
  }

  /** The old node in the same scope that passes a test and is nearest to where a new node is. */
  counterpart<T extends ts.Node>(node: ts.Node, test: (old: ts.Node) => old is T): T | undefined;
  counterpart(node: ts.Node, test: (old: ts.Node) => boolean): ts.Node | undefined;
  counterpart(node: ts.Node, test: (old: ts.Node) => boolean): ts.Node | undefined {
    const scope = this.oldScopeOf(node);
    const line = oldLineOf(this.patch.hunks, lineOf(node));
    const near = scope ? nodesOn(this.before, [[line - FARTHEST_MOVE, line + FARTHEST_MOVE + 1]], scope) : [];
    return this.nearest(node, near.filter(test));
  }

  /** Whether more nodes pass a test in the scope of a new node than did before. Moved code does not. */
  hasMore(node: ts.Node, test: (each: ts.Node) => boolean): boolean {
    const old = this.oldScopeOf(node);
    const countIn = (scope: ts.Node, nodes: readonly ts.Node[]): number =>
      nodes.filter((each) => scope.pos <= each.pos && each.end <= scope.end && test(each)).length;
    return !!old && countIn(scopeOf(node), this.touched) > countIn(old, this.replaced);
  }

  private nearest(node: ts.Node, candidates: readonly ts.Node[]): ts.Node | undefined {
    return candidates.toSorted((a, b) => this.distance(node, a) - this.distance(node, b))[0];
  }

  private distance(node: ts.Node, old: ts.Node): number {
    return Math.abs(oldLineOf(this.patch.hunks, lineOf(node)) - lineOf(old));
  }
}

const FARTHEST_MOVE = 12;
const knownDescendants = new WeakMap<ts.Node, readonly ts.Node[]>();

/** The nodes under a root that overlap some ranges of lines, outermost first. */
function nodesOn(
  ast: ts.SourceFile,
  lines: readonly (readonly [number, number])[],
  root: ts.Node = ast,
): ts.Node[] {
  const starts = ast.getLineStarts();
  const ranges = lines.map((range) => range.map((line) => starts[Math.max(0, line)] ?? ast.end));
  const nodes: ts.Node[] = [];
  walk(root, (node) => {
    const overlaps = ranges.some(
      ([start = 0, end = 0]) => start < node.end && node.pos < end && node.getStart() < end,
    );
    if (overlaps) nodes.push(node);
    return overlaps;
  });
  return nodes;
}

export function descendants(root: ts.Node): readonly ts.Node[] {
  const known = knownDescendants.get(root);
  if (known) return known;
  const nodes: ts.Node[] = [];
  walk(root, (node) => void nodes.push(node));
  knownDescendants.set(root, nodes);
  return nodes;
}

/** Counts from 0. */
export function lineOf(node: ts.Node): number {
  return node.getSourceFile().getLineAndCharacterOfPosition(node.getStart()).line;
}

function lastLineOf(node: ts.Node): number {
  return node.getSourceFile().getLineAndCharacterOfPosition(node.end).line;
}

export function gistOf(node: ts.Node | undefined): string {
  return gist(node?.getText() ?? '');
}

export function scopeOf(node: ts.Node): ts.Node {
  return [node, ...ancestors(node)].find(isScope) ?? node.getSourceFile();
}

function isScope(node: ts.Node): boolean {
  if (ts.isSourceFile(node)) return false;
  return ts.isSourceFile(node.parent) || (isFunction(node) && ownName(node) !== undefined);
}

/** The names from the top of the file down to a node. They find it again in another commit. */
export function pathOf(node: ts.Node): string[] {
  return [node, ...ancestors(node)].flatMap((each) => ownName(each) ?? []).reverse();
}

export function declarationsAt(root: ts.SourceFile, path: readonly string[]): ts.Node[] {
  if (path.length === 0) return root.statements.filter((statement) => ownName(statement) === undefined);
  return path.reduce<ts.Node[]>(
    (holders, name) =>
      holders.flatMap((holder) => {
        const found: ts.Node[] = [];
        walk(holder, (node) => {
          const own = ownName(node);
          if (own === name) found.push(node);
          return own === undefined;
        });
        return found;
      }),
    [root],
  );
}

/** Whether `pathOf` leads to the node itself, and not only to something around it. */
export function isNamed(node: ts.Node): boolean {
  return ownName(node) !== undefined;
}

/** The interface, type or class that a node is, or of which it is a field. */
export function typeHolding(node: ts.Node): ts.Node | undefined {
  const isType = (each: ts.Node): boolean =>
    isClass(each) || ts.isInterfaceDeclaration(each) || ts.isTypeAliasDeclaration(each);
  const isField = ts.isPropertySignatureDeclaration(node) || ts.isPropertyDeclaration(node);
  const holder = isField ? [...ancestors(node)].find(isNamed) : node;
  return holder && isType(holder) ? holder : undefined;
}

function ownName(node: ts.Node): string | undefined {
  if (ts.isConstructorDeclaration(node)) return 'constructor';
  if (isFunction(node)) return nameText(functionName(node));
  if (ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node)) {
    const holdsFunction =
      node.initializer?.forEachChild(isNamedFunction) || isNamedFunction(node.initializer);
    const isTyped = node.type !== undefined || ts.isPropertyDeclaration(node);
    return isTyped && !holdsFunction ? nameText(node.name) : undefined;
  }
  const isNamed =
    isClass(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isPropertySignatureDeclaration(node) ||
    ts.isMethodSignatureDeclaration(node) ||
    ts.isParameterDeclaration(node);
  return isNamed ? nameText(node.name) : undefined;
}

function isNamedFunction(node: ts.Node | undefined): boolean {
  return node !== undefined && isFunction(node) && functionName(node) !== undefined;
}
