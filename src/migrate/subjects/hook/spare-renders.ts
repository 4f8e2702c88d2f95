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
} from './components';
import { hasRenewed, isRenewed, type Frame } from './renewed';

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
    if (!ts.isIdentifier(node) || !isHandedComponent(node)) return false;
    const fn = functionBehind(this.group, node);
    return typeof fn !== 'string' && this.runsEffect({ fn, from: 'unknown' });
  }

  private call(frame: Frame, call: ts.CallExpression): boolean {
    const { expression } = call;
    const mayRender = isHookCall(call) || /(^|\.)(render[A-Z]?\w*|children)$/.test(expression.getText());
    if (!mayRender && !givesChildren(call)) return false;
    const fn = functionBehind(this.group, expression);
    if (fn === 'unknown') return mayRender;
    if (fn !== 'library') return !isInside(frame, fn) && this.enter(frame, call, fn);
    if (!isEffectCall(call)) return /(^|\.)(createElement|cloneElement)$/.test(expression.getText());
    return hasRenewed(this.group, frame, call.arguments.length > 1 ? call.arguments.at(-1) : undefined);
  }

  private element(frame: Frame, element: Element): boolean {
    const { tagName, attributes } = element;
    const tag = tagName.getText();
    // React calls a new `ref` function, mounts anew for a new `key`, and renders the readers of a new context value.
    const watched = /(Provider|Context)$/.test(tag) ? /^(ref|key|value)$/ : /^(ref|key)$/;
    const isNew = [...attributes.properties].filter(ts.isJsxAttribute).some((one) => {
      const given = watched.test(one.name.getText()) ? one.initializer : undefined;
      const value = given && ts.isJsxExpression(given) ? given.expression : undefined;
      if (!value) return false;
      return one.name.getText() === 'key'
        ? /\b(random|uuid|nanoid|now)\w*\(/i.test(value.getText())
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

/** As in `{ Cell: DateCell }` and `component={Link}`, which other code renders. */
function isHandedComponent(name: ts.Identifier): boolean {
  const { parent } = name;
  const isValue =
    ts.isJsxExpression(parent) || (ts.isPropertyAssignment(parent) && parent.initializer === name);
  return isValue && /^[A-Z][a-z]/.test(name.text);
}

/** As in `<ul>{rowsOf(items)}</ul>`. */
function givesChildren({ parent, expression }: ts.CallExpression): boolean {
  const local = ts.isIdentifier(expression) ? declarationOf(expression) : undefined;
  return (
    ts.isIdentifier(expression) &&
    !(local && enclosingFunction(local)) &&
    (ts.isJsxExpression(parent) || ts.isReturnStatement(parent))
  );
}

function isInside({ fn }: Frame, inner: FunctionNode): boolean {
  return ts.findAncestor(inner.parent, (above) => above === fn) !== undefined;
}

function isNested(fn: FunctionNode): boolean {
  return ts.findAncestor(fn.parent, (above) => isFunction(above) || isClass(above)) !== undefined;
}
