import * as ts from 'typescript/ast';
import { enclosingFunction, isClass, isFunction, walk, type FunctionNode } from '../../../syntax/nodes';
import { declarationOf } from '../../../syntax/scopes';
import type { Group } from '../state/group';
import {
  callsOfHook,
  functionBehind,
  isEffectCall,
  isElement,
  isHook,
  isHookCall,
  type Call,
  type Element,
  type Frame,
} from './components';
import { hasRenewed, isRenewed } from './renewed';
import { isVolatile } from './volatile';

/** Beyond these, the answer is that a render may show. */
const MOST_FUNCTIONS = 300;
const MOST_CALLERS = 4;

/**
 * Whether a render in which no value has changed runs no effect: in the component, the hooks that it calls and the
 * components below it. For a hook, that holds for each component that calls it. A library's own effects do not count.
 */
export function isSpareRenderSilent(group: Group): boolean {
  const { declaration } = group.study.subject;
  const roots = isFunction(declaration) ? componentsAround(group, declaration, 0) : undefined;
  const render = new Render(group);
  return roots !== undefined && [...new Set(roots)].every((fn) => !render.runsEffect({ fn, from: 'same' }));
}

function componentsAround(group: Group, fn: FunctionNode, depth: number): FunctionNode[] | undefined {
  if (!isHook(fn)) return [fn];
  const found = (depth < MOST_CALLERS ? callsOfHook(group, fn) : undefined)?.map((call) => {
    const caller = enclosingFunction(call);
    return caller && componentsAround(group, caller, depth + 1);
  });
  return found?.every((components) => components !== undefined) ? found.flat() : undefined;
}

class Render {
  private entered = 0;

  constructor(private readonly group: Group) {}

  runsEffect(frame: Frame): boolean {
    let found = ++this.entered > MOST_FUNCTIONS;
    walk(frame.fn, (node) => {
      found ||= this.isEffect(frame, node);
      return !found;
    });
    return found;
  }

  private isEffect(frame: Frame, node: ts.Node): boolean {
    if (isElement(node)) return this.element(frame, node);
    if (ts.isCallExpression(node)) return this.call(frame, node);
    const fn = isHandedOn(node) ? this.makerOfElements(node) : undefined;
    return fn !== undefined && this.runsEffect({ fn, from: 'unknown' });
  }

  /** The function outside any component that a name stands for, if its file can hold JSX. */
  private makerOfElements(name: ts.Node): FunctionNode | undefined {
    const fn = functionBehind(this.group, name);
    if (typeof fn === 'string' || isNested(fn) || !/\.(tsx|jsx?)$/.test(fn.getSourceFile().fileName))
      return undefined;
    return fn;
  }

  private call(frame: Frame, call: ts.CallExpression): boolean {
    const { expression } = call;
    const mayRender = isHookCall(call) || /(^|\.)(render[A-Z]?\w*|children)$/.test(expression.getText());
    const fn = mayRender ? functionBehind(this.group, expression) : this.makerOfElements(expression);
    if (fn === undefined || fn === 'unknown') return mayRender;
    if (fn !== 'library') return !isInside(frame, fn) && this.enter(frame, call, fn);
    if (!isEffectCall(call)) return /(^|\.)(createElement|cloneElement)$/.test(expression.getText());
    return hasRenewed(this.group, frame, call.arguments.length > 1 ? call.arguments.at(-1) : undefined);
  }

  private element(frame: Frame, element: Element): boolean {
    const { tagName, attributes } = element;
    const tag = tagName.getText();
    // React calls a new `ref` function, mounts anew for a new `key`, and renders the readers of a new context value.
    // A browser loads a new `src`.
    const watched = /(Provider|Context)$/.test(tag) ? /^(ref|key|value)$/ : /^(ref|key|src\w*)$/;
    const isNew = [...attributes.properties].filter(ts.isJsxAttribute).some((one) => {
      const given = watched.test(one.name.getText()) ? one.initializer : undefined;
      const value = given && ts.isJsxExpression(given) ? given.expression : undefined;
      if (!value) return false;
      return /^(key|src)/.test(one.name.getText())
        ? isVolatile(this.group, frame, value)
        : isRenewed(this.group, frame, value);
    });
    if (isNew || /^[a-z][\w-]*$|\.Provider$/.test(tag)) return isNew;
    const fn = functionBehind(this.group, tagName);
    if (fn === 'unknown') return !tag.endsWith('Context');
    // A component that is declared in another is mounted anew at each render.
    return fn !== 'library' && (isNested(fn) || this.enter(frame, element, fn));
  }

  private enter(frame: Frame, site: Call | Element, fn: FunctionNode): boolean {
    return this.runsEffect({ fn, from: { site, frame } });
  }
}

/** As in `{ Cell: DateCell }`, `component={Link}` and `ids.map(renderRow)`, which other code calls. */
function isHandedOn(node: ts.Node): boolean {
  if (!ts.isIdentifier(node) && !ts.isPropertyAccessExpression(node)) return false;
  const { parent } = node;
  const local = ts.isIdentifier(node) ? declarationOf(node) : undefined;
  const isValue =
    ts.isJsxExpression(parent) ||
    ts.isShorthandPropertyAssignment(parent) ||
    (ts.isPropertyAssignment(parent) && parent.initializer === node) ||
    (ts.isCallExpression(parent) && parent.expression !== node);
  return isValue && !(local && enclosingFunction(local));
}

function isInside({ fn }: Frame, inner: FunctionNode): boolean {
  return ts.findAncestor(inner.parent, (above) => above === fn) !== undefined;
}

function isNested(fn: FunctionNode): boolean {
  return ts.findAncestor(fn.parent, (above) => isFunction(above) || isClass(above)) !== undefined;
}
