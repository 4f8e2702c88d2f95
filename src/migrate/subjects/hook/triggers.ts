import * as ts from 'typescript/ast';
import { isDependencyOfHook } from '../../../evidence/index/variable-uses';
import {
  accessedName,
  calleeName,
  carrier,
  enclosingFunction,
  isAccess,
  nameText,
  returnedFrom,
  type FunctionNode,
} from '../../../syntax/nodes';
import { referencesTo } from '../../../syntax/scopes';
import { isNot } from '../../text/expressions';
import type { Group } from '../state/group';
import {
  callsOfHook,
  functionBehind,
  isEffectCall,
  isElement,
  isHook,
  isHookCall,
  type Call,
} from './components';

/** The names of the properties under which a value holds the function that is followed. */
type Path = readonly string[];

/** A step of a path: what a function returns. */
const RESULT = '()';
const HANDLER = /^on[A-Z]/;
/** A library may call another prop, such as `onReady` or `onChange`, from an effect that each render starts. */
const USER_EVENT =
  /^on(\w*(Click|Press|Close)|Key\w+|Mouse(Down|Up|Enter|Leave)|Submit|Cancel|Confirm|Dismiss|Focus|Blur|Drop|Paste)$/;
/** Events that come many times a second, where a render for each would be felt. */
const FREQUENT = /^(on)?((mouse|pointer|touch)move|scroll|wheel|drag(over)?|resize|timeupdate|progress)$/i;
const REPEATING = /^(setInterval|requestAnimationFrame|\w+Observer)$/;
const DEEPEST_PATH = 4;

/**
 * Whether an update is made only by an effect or an occasional event. One that a render makes would loop without
 * React's check for an equal value. `update` is a setter's call, or the setter itself where it is handed on.
 */
export function isOccasional(group: Group, update: ts.Node): boolean {
  const triggers = new Triggers(group);
  return ts.isBindingElement(update) ? triggers.bound(update, []) : triggers.runs(update);
}

/** Follows a function to all that can call it. Each method says whether only effects and events do. */
class Triggers {
  private readonly seen = new Map<ts.Node, Set<string>>();

  constructor(private readonly group: Group) {}

  runs(code: ts.Node): boolean {
    const fn = enclosingFunction(code);
    return fn !== undefined && this.declared(fn, []);
  }

  bound(local: ts.BindingElement | ts.VariableDeclaration | ts.ParameterDeclaration, path: Path): boolean {
    const { name } = local;
    if (!name) return true;
    if (ts.isIdentifier(name)) return referencesTo(local).every((use) => this.goes(use, path));
    const [first, ...rest] = path;
    return name.elements.every((element, at) => {
      if (element.dotDotDotToken) return ts.isObjectBindingPattern(name) && this.bound(element, path);
      const key = ts.isObjectBindingPattern(name) ? nameText(element.propertyName ?? element.name) : `${at}`;
      return (key ?? first) !== first || this.bound(element, rest);
    });
  }

  private declared(fn: FunctionNode, path: Path): boolean {
    if (fn === this.group.study.subject.declaration || isHook(fn) || !enclosingFunction(fn)) return false;
    if (ts.isFunctionDeclaration(fn)) return referencesTo(fn).every((use) => this.goes(use, path));
    return ts.isMethodDeclaration(fn) ? this.held(fn, path) : ts.isExpression(fn) && this.goes(fn, path);
  }

  private goes(expression: ts.Expression, path: Path): boolean {
    const known = this.seen.get(expression) ?? new Set();
    if (known.has(path.join())) return true;
    this.seen.set(expression, known.add(path.join()));
    const value = carrier(expression);
    const { parent } = value;
    if (path.length > DEEPEST_PATH) return false;
    if (isDependencyOfHook(value) || isTested(value)) return true;
    if (ts.isCallOrNewExpression(parent)) {
      if (parent.expression !== value) return this.passed(parent, value, path);
      return path[0] === RESULT ? this.goes(parent, path.slice(1)) : this.runs(parent);
    }
    if (isAccess(parent)) {
      const [first, ...rest] = path;
      return first !== undefined && ((accessedName(parent) ?? first) !== first || this.goes(parent, rest));
    }
    if (ts.isVariableDeclaration(parent)) return this.bound(parent, path);
    if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent))
      return this.held(parent, path);
    if (ts.isSpreadAssignment(parent))
      return ts.isExpression(parent.parent) && this.goes(parent.parent, path);
    if (ts.isArrayLiteralExpression(parent))
      return this.goes(parent, [`${parent.elements.indexOf(value)}`, ...path]);
    if (ts.isJsxSpreadAttribute(parent)) return this.given(parent.parent, path);
    if (ts.isJsxExpression(parent) && ts.isJsxAttribute(parent.parent))
      return this.given(parent.parent.parent, [parent.parent.name.getText(), ...path]);
    const fn = returnedFrom(value);
    return fn !== undefined && this.returned(fn, path);
  }

  private held(
    property: ts.PropertyAssignment | ts.ShorthandPropertyAssignment | ts.MethodDeclaration,
    path: Path,
  ): boolean {
    const name = nameText(property.name);
    const literal = property.parent;
    return name !== undefined && ts.isObjectLiteralExpression(literal) && this.goes(literal, [name, ...path]);
  }

  private passed(call: Call, value: ts.Expression, path: Path): boolean {
    const name = calleeName(call) ?? '';
    const [first] = call.arguments ?? [];
    if (name === 'useCallback') return this.goes(call, path);
    if (REPEATING.test(name) || (first && ts.isStringLiteral(first) && FREQUENT.test(first.text)))
      return false;
    const fn = isHookCall(call) ? functionBehind(this.group, call.expression) : undefined;
    if (typeof fn === 'object') {
      const parameter = fn.parameters[call.arguments?.indexOf(value) ?? -1];
      return parameter !== undefined && !parameter.dotDotDotToken && this.bound(parameter, path);
    }
    // Any other function calls it, or has it called, no sooner than it runs itself.
    return fn
      ? fn === 'library' && (isEffectCall(call) || isUserEvent(path))
      : !path.includes(RESULT) && this.runs(call);
  }

  /** A library is taken to call a prop such as `onClose` for an event. */
  private given({ parent }: ts.Node, path: Path): boolean {
    if (!isElement(parent)) return false;
    if (/^[a-z][\w-]*$/.test(parent.tagName.getText())) return isHandler(path);
    const fn = functionBehind(this.group, parent.tagName);
    if (typeof fn === 'string') return fn === 'library' && isUserEvent(path);
    const [props] = fn.parameters;
    return !props || this.bound(props, path);
  }

  private returned(fn: FunctionNode, path: Path): boolean {
    const { parent } = fn;
    if (isEffectCall(parent)) return calleeName(parent) !== 'useImperativeHandle';
    if (ts.isCallExpression(parent) && calleeName(parent) === 'useMemo') return this.goes(parent, path);
    if (!isHook(fn)) return this.declared(fn, [RESULT, ...path]);
    const calls = callsOfHook(this.group, fn);
    return calls?.every((call) => ts.isExpressionStatement(call.parent) || this.goes(call, path)) === true;
  }
}

function isHandler(path: Path): boolean {
  const name = path.at(-1) ?? '';
  return HANDLER.test(name) && !FREQUENT.test(name);
}

function isUserEvent(path: Path): boolean {
  return USER_EVENT.test(path.at(-1) ?? '');
}

function isTested(value: ts.Expression): boolean {
  const { parent } = value;
  return (
    ts.isIfStatement(parent) ||
    isNot(parent) ||
    (ts.isConditionalExpression(parent) && parent.condition === value) ||
    (ts.isBinaryExpression(parent) && parent.left === value)
  );
}
