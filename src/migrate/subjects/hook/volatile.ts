import * as ts from 'typescript/ast';
import {
  accessedName,
  calleeName,
  enclosingFunction,
  isAccess,
  isFunction,
  type FunctionNode,
} from '../../../syntax/nodes';
import { declarationOf, isVariableUse, referencesTo, type Local } from '../../../syntax/scopes';
import { isAssigned, isReassigned } from '../../reason/effects';
import type { Group } from '../state/group';
import { functionBehind, isElement, isHookCall, resultsOf, type Call, type Frame } from './components';

/** Calls that give another result each time, whatever their arguments. */
const FRESH =
  /random|uuid|nanoid|uniq|cuid|createObjectURL|^(v\d|now|from[nN]ow|(generate|create|make|new|next)Id)$/i;
/** Calls that read the clock when they are given nothing. */
const CLOCKS = /^(Date|moment|dayjs|utc|local)$/;
const MOST_FUNCTIONS = 60;

/** Whether a value can differ between two renders with the same state and props, as the time or a counter does. */
export function isVolatile(group: Group, frame: Frame, value: ts.Node): boolean {
  return new Sources(group).varies(frame, value);
}

class Sources {
  private readonly seen = new Set<ts.Node>();
  private entered = 0;

  constructor(private readonly group: Group) {}

  varies(frame: Frame, node: ts.Node): boolean {
    if (ts.isTypeNode(node)) return false;
    if (ts.isIdentifier(node)) return isVariableUse(node) && this.variable(frame, declarationOf(node));
    if (isAccess(node) && accessedName(node) === 'current') return true;
    if (ts.isCallExpression(node) && isHookCall(node)) return this.hook(frame, node);
    if (ts.isCallOrNewExpression(node) && this.call(frame, node)) return true;
    return node.forEachChild((child) => this.varies(frame, child)) === true;
  }

  private call(frame: Frame, call: Call): boolean {
    const name = calleeName(call) ?? '';
    if (FRESH.test(name) || (CLOCKS.test(name) && !call.arguments?.length)) return true;
    const fn = functionBehind(this.group, call.expression);
    return typeof fn !== 'string' && this.enter(frame, call, fn, fn.body ? [fn.body] : []);
  }

  /** React keeps a state, and a memo whose dependencies stay. A library's hook is taken to do the same. */
  private hook(frame: Frame, call: ts.CallExpression): boolean {
    if (calleeName(call) === 'useMemo') return call.arguments.some((given) => this.varies(frame, given));
    const fn = functionBehind(this.group, call.expression);
    if (typeof fn === 'string') return false;
    const values = resultsOf(fn).filter((result) => !isFunction(result));
    return this.enter(frame, call, fn, values);
  }

  private enter(frame: Frame, site: Call, fn: FunctionNode, parts: readonly ts.Node[]): boolean {
    if (!this.isFirst(site)) return false;
    const inner: Frame = { fn, from: { site, frame } };
    return ++this.entered > MOST_FUNCTIONS || parts.some((part) => this.varies(inner, part));
  }

  private variable(frame: Frame, local: Local | undefined): boolean {
    if (!local || !this.isFirst(local)) return false;
    if (!enclosingFunction(local)) return isReassigned(local);
    if (ts.isFunctionDeclaration(local)) return this.varies(frame, local);
    const assignments = isReassigned(local) ? referencesTo(local).filter(isAssigned) : [];
    return (
      assignments.some((use) => this.varies(frame, use.parent)) ||
      (local.initializer !== undefined && this.varies(frame, local.initializer)) ||
      this.bound(frame, local)
    );
  }

  /** What a destructuring, a loop or a call gives to a name. */
  private bound(frame: Frame, local: Local): boolean {
    const root = ts.findAncestor(
      local,
      (above) => ts.isVariableDeclaration(above) || ts.isParameterDeclaration(above),
    );
    if (root && ts.isVariableDeclaration(root)) {
      const loop = root.parent.parent;
      const source = ts.isForOfStatement(loop) ? loop.expression : root.initializer;
      return source !== undefined && this.varies(frame, source);
    }
    const holder = root?.parent;
    if (holder !== frame.fn) {
      const call = holder?.parent;
      return call !== undefined && ts.isCallExpression(call) && this.varies(frame, call.expression);
    }
    if (typeof frame.from === 'string') return false;
    const { site, frame: caller } = frame.from;
    const given = isElement(site) ? attributesFor(site.attributes, local) : (site.arguments ?? []);
    return given.some((one) => this.varies(caller, one));
  }

  private isFirst(node: ts.Node): boolean {
    return !this.seen.has(node) && this.seen.add(node).size > 0;
  }
}

/** One prop where the parameter is destructured, and otherwise all of them. */
function attributesFor({ properties }: ts.JsxAttributes, local: Local): readonly ts.Node[] {
  const isProp =
    ts.isBindingElement(local) && !local.dotDotDotToken && ts.isParameterDeclaration(local.parent.parent);
  const name = isProp ? (local.propertyName ?? local.name)?.getText() : undefined;
  return properties.filter(
    (one) => !ts.isJsxAttribute(one) || (name ?? one.name.getText()) === one.name.getText(),
  );
}
