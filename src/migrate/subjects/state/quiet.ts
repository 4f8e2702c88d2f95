import * as ts from 'typescript/ast';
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
import { isReassigned } from '../../reason/effects';
import type { Group } from './group';

const GLOBALS =
  /^((window|globalThis)\.)?(Boolean|String|Number|Symbol|Date|Date\.now|(Type|Range|Syntax)?Error|(Weak)?(Map|Set)|AbortController|Array\.isArray|Number\.is\w+|Math\.\w+|Object\.(keys|values|entries)|performance\.now|console\.\w+|Promise\.resolve|(set|clear)(Timeout|Interval|Immediate)|(request|cancel)AnimationFrame|queueMicrotask|parseInt|parseFloat|path\.(join|resolve|dirname|basename))$/;
const BUILT_IN_METHODS =
  /^(trim|toString|toUpperCase|toLowerCase|toFixed|join|slice|split|concat|includes|indexOf|startsWith|endsWith|at|push|get|has|set|add|delete|clear|getTime|preventDefault|stopPropagation)$/;
const DEEPEST_CALL = 2;

/** Tells the code that can neither throw nor let other code run, such as code that could write the fields. */
export class Quiet {
  private readonly known = new Map<ts.Node, boolean>();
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

  private isQuietCall(call: ts.CallExpression | ts.NewExpression, depth: number): boolean {
    const callee = unwrap(call.expression);
    const root = ts.isPropertyAccessExpression(callee) ? callee.expression : callee;
    const local = ts.isIdentifier(root) ? declarationOf(root) : undefined;
    if (!local && GLOBALS.test(callee.getText())) return true;
    if (isAccess(callee)) return BUILT_IN_METHODS.test(calleeName(call) ?? '') && this.isBuiltIn(callee);
    if (local && ts.isBindingElement(local)) {
      const hook = stateHookOf(local.parent.parent);
      return hook?.setter === local && calleeName(hook.call) === 'useState';
    }
    const body = ts.isNewExpression(call)
      ? constructionOf(callee)
      : local && !isReassigned(local)
        ? bodyOf(local)
        : undefined;
    return (
      depth < DEEPEST_CALL &&
      body !== undefined &&
      body.every((part) => this.holds(part, depth + 1) && !this.touchesGroup(part))
    );
  }

  private isBuiltIn(callee: ts.AccessExpression): boolean {
    const symbol = this.group.facts.checkerAt(callee)?.getSymbolAtLocation(callee);
    return (
      symbol?.declarations.some(({ path }) =>
        /\/lib\.(es[\w.]+|dom)\.d\.ts$|\/@types\/react\//.test(path),
      ) === true
    );
  }

  private isAccessor(node: ts.AccessExpression): boolean {
    const { declaration } = this.group.study.subject;
    const name = accessedName(node);
    return (
      isClass(declaration) &&
      declaration.members.some((member) => ts.isAccessorDeclaration(member) && nameText(member.name) === name)
    );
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

function bodyOf(local: ts.Node): ts.Node[] | undefined {
  const fn = ts.isVariableDeclaration(local) ? local.initializer : local;
  return fn && isFunction(fn) && fn.body ? [...fn.parameters, fn.body] : undefined;
}

/** What `new` runs, for a class of the same file that extends none. */
function constructionOf(callee: ts.Expression): ts.Node[] | undefined {
  if (!ts.isIdentifier(callee) || declarationOf(callee)) return undefined;
  const declared = [...callee.getSourceFile().statements]
    .filter(ts.isClassDeclaration)
    .find(({ name }) => name?.text === callee.text);
  if (!declared || /^[^{]*\b(extends|declare)\b/.test(declared.getText())) return undefined;
  return declared.members.flatMap((member) =>
    ts.isConstructorDeclaration(member)
      ? (bodyOf(member) ?? [])
      : ts.isPropertyDeclaration(member)
        ? [member]
        : [],
  );
}
