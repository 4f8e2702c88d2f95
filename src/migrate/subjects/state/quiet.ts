import * as ts from 'typescript/ast';
import { declarationsOf } from '../../../evidence/index/symbols';
import { stateHookOf } from '../../../subjects/use-state';
import {
  accessedName,
  ancestors,
  calleeName,
  contains,
  enclosingFunction,
  isAccess,
  isClass,
  isFunction,
  nameText,
  unwrap,
} from '../../../syntax/nodes';
import { declarationOf } from '../../../syntax/scopes';
import { isAssigned } from '../../reason/effects';
import { codeRunBy, NOTIFIES } from './callees';
import type { Group } from './group';

const DEEPEST_CALL = 3;

/** Tells the code that can neither throw nor let other code run, such as code that could write the fields. */
export class Quiet {
  private readonly known = new Map<ts.Node, boolean>();
  private readonly accessors = new Map<ts.Node, boolean>();
  private readonly touches: ReadonlySet<ts.Node>;

  constructor(private readonly group: Group) {
    const { facts, study } = group;
    const writes = study.uses.filter(
      (use) =>
        use.kind === 'write' && use.parts.some((part) => part.kind === 'spread' || facts.axisOf(part.field)),
    );
    this.touches = new Set([
      ...writes.map(({ node }) => node),
      ...(study.subject.kind === 'class' ? facts.reads.keys() : []),
    ]);
  }

  /** For a node and all that runs as a part of it. */
  holds(node: ts.Node, depth = 0): boolean {
    return (
      isFunction(node) ||
      (!this.isLoud(node, depth) && node.forEachChild((child) => !this.holds(child, depth)) !== true)
    );
  }

  /** Whether a statement can run before a write of the fields or after it, to the same effect. */
  isIndifferent(node: ts.Node): boolean {
    return this.holds(node) && !this.touchesGroup(node) && !someIn(node, isJump);
  }

  touchesGroup(node: ts.Node): boolean {
    return someIn(
      node,
      (inner) =>
        this.touches.has(inner) ||
        (ts.isBindingElement(inner) &&
          this.group.facts.axisOf(nameText(inner.propertyName ?? inner.name) ?? '') !== undefined),
    );
  }

  /** For a node alone, its parts aside. */
  isLoud(node: ts.Node, depth = 0): boolean {
    if (this.touches.has(node)) return false;
    if (ts.isCallOrNewExpression(node)) {
      const isQuiet = this.known.get(node) ?? this.isQuietCall(node, depth);
      if (depth === 0) this.known.set(node, isQuiet);
      return !isQuiet;
    }
    if (isAccess(node)) return this.isAccessor(node) || this.mayBeCaught(node);
    return (
      isSuspension(node) || ts.isThrowStatement(node) || ts.isTaggedTemplateExpression(node) || isClass(node)
    );
  }

  /**
   * Whether a value can be worked out before the write above it is made. Where a call in it throws, nobody sees the
   * difference if the instance is never born, or the effect's error takes the component down.
   */
  canGoFirst(value: ts.Expression): boolean {
    if (this.holds(value)) return true;
    const fn = enclosingFunction(value);
    const isEffect =
      fn !== undefined &&
      ts.isCallExpression(fn.parent) &&
      /^use(Layout)?Effect$/.test(calleeName(fn.parent) ?? '');
    const isBirth =
      fn !== undefined &&
      ts.isConstructorDeclaration(fn) &&
      fn.parent === this.group.study.subject.declaration;
    const isTried = [...ancestors(value)].some(
      (above) => ts.isTryStatement(above) && enclosingFunction(above) === fn,
    );
    const canComeBack = (node: ts.Node): boolean => {
      if (!ts.isCallOrNewExpression(node) || !this.isLoud(node)) return isSuspension(node);
      const callee = unwrap(node.expression);
      return (
        NOTIFIES.test(calleeName(node) ?? '') ||
        node.arguments?.some(isFunction) === true ||
        (ts.isIdentifier(callee) &&
          contains(this.group.study.subject.declaration, declarationOf(callee) ?? callee.getSourceFile()))
      );
    };
    return (
      (isEffect || (isBirth && !/\bthis\b/.test(value.getText()))) && !isTried && !someIn(value, canComeBack)
    );
  }

  private isQuietCall(call: ts.CallExpression | ts.NewExpression, depth: number): boolean {
    const callee = unwrap(call.expression);
    const local = ts.isIdentifier(callee) ? declarationOf(callee) : undefined;
    if (local && ts.isBindingElement(local)) {
      const hook = stateHookOf(local.parent.parent);
      return hook?.setter === local && calleeName(hook.call) === 'useState';
    }
    const code = depth < DEEPEST_CALL ? codeRunBy(call, this.group.facts.checkerAt(call)) : undefined;
    return code?.every((part) => this.holds(part, depth + 1) && !this.touchesGroup(part)) === true;
  }

  isAccessor(node: ts.AccessExpression): boolean {
    const { declaration } = this.group.study.subject;
    const name = accessedName(node);
    if (!isClass(declaration)) return false;
    if (declaration.members.some((one) => ts.isAccessorDeclaration(one) && nameText(one.name) === name))
      return true;
    // The getters of other classes are taken to have no effect.
    const isInherited = ts.isThisExpression(node.expression) && declaration.heritageClauses !== undefined;
    const checker = isInherited || isAssigned(node) ? this.group.facts.checkerAt(node) : undefined;
    if (!checker) return false;
    const answer = this.accessors.get(node) ?? declarationsOf(node, checker).some(ts.isAccessorDeclaration);
    this.accessors.set(node, answer);
    return answer;
  }

  /** Inside a `try`, a read from an untyped value is taken to be what the `try` is there for. */
  private mayBeCaught(node: ts.AccessExpression): boolean {
    const fn = enclosingFunction(node);
    const isTried = [...ancestors(node)].some(
      (above) =>
        ts.isTryStatement(above) && contains(above.tryBlock, node) && enclosingFunction(above) === fn,
    );
    return (
      isTried &&
      !node.questionDotToken &&
      (ts.isNonNullExpression(node.expression) ||
        this.group.facts.domainOf(node.expression).kind === 'unknown')
    );
  }
}

/** Whether a node, or some part that runs with it, passes a test. */
export function someIn(node: ts.Node, test: (node: ts.Node) => boolean): boolean {
  return !isFunction(node) && (test(node) || node.forEachChild((child) => someIn(child, test)) === true);
}

export function isSuspension(node: ts.Node): boolean {
  return (
    ts.isAwaitExpression(node) ||
    ts.isYieldExpression(node) ||
    (ts.isForOfStatement(node) && node.awaitModifier !== undefined)
  );
}

export function isJump(node: ts.Node): boolean {
  return ts.isReturnStatement(node) || ts.isBreakStatement(node) || ts.isContinueStatement(node);
}
