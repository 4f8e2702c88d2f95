import * as ts from 'typescript/ast';
import {
  accessedName,
  calleeName,
  constantOf,
  contains,
  enclosingFunction,
  isAccess,
  isFunction,
  nameText,
  unwrap,
} from '../../../syntax/nodes';
import { declarationOf, type Local } from '../../../syntax/scopes';
import { isReassigned } from '../../reason/effects';
import type { Group } from '../state/group';
import { functionBehind, isElement, isHookCall, resultsOf, type Frame } from './components';
import { isVolatile } from './volatile';

/** The names of the properties that lead to a part of a value. */
type Path = readonly string[];

const MOST_STEPS = 24;

/** Whether an expression can have another identity in a render in which no state or prop has changed. */
export function isRenewed(group: Group, frame: Frame, value: ts.Expression): boolean {
  return new Identities(group).isRenewed(frame, value, []);
}

/** For the dependency array of a hook, which may be missing. */
export function hasRenewed(group: Group, frame: Frame, list: ts.Expression | undefined): boolean {
  return new Identities(group).hasRenewed(frame, list);
}

class Identities {
  private steps = 0;

  constructor(private readonly group: Group) {}

  hasRenewed(frame: Frame, list: ts.Expression | undefined): boolean {
    return (
      !list ||
      !ts.isArrayLiteralExpression(list) ||
      list.elements.some((element) => this.isRenewed(frame, element, []))
    );
  }

  isRenewed(frame: Frame, value: ts.Expression, path: Path): boolean {
    this.steps++;
    const answer = this.steps > MOST_STEPS || this.differs(frame, unwrap(value), path);
    this.steps--;
    return answer;
  }

  private differs(frame: Frame, node: ts.Expression, path: Path): boolean {
    if (constantOf(node)) return false;
    if (isFunction(node)) return true;
    if (path.length === 0 && this.isPrimitive(node)) return isVolatile(this.group, frame, node);
    if (ts.isIdentifier(node)) return this.variable(frame, declarationOf(node), path);
    if (isAccess(node)) {
      const name = accessedName(node) ?? '';
      return name === 'current' || this.isRenewed(frame, node.expression, [name, ...path]);
    }
    if (ts.isConditionalExpression(node))
      return [node.whenTrue, node.whenFalse].some((part) => this.isRenewed(frame, part, path));
    if (ts.isBinaryExpression(node))
      return [node.left, node.right].some((part) => this.isRenewed(frame, part, path));
    if (ts.isCallExpression(node)) return !isHookCall(node) || this.result(frame, node, path);
    const [name, ...rest] = path;
    if (name === undefined) return true;
    if (ts.isObjectLiteralExpression(node)) return this.property(frame, [...node.properties], path);
    const element = ts.isArrayLiteralExpression(node) ? node.elements[Number(name)] : undefined;
    return !element || this.isRenewed(frame, element, rest);
  }

  private isPrimitive(node: ts.Expression): boolean {
    return !/^(object|mixed|unknown)$/.test(this.group.facts.domainOf(node).kind);
  }

  private variable(frame: Frame, local: Local | undefined, path: Path): boolean {
    if (!local) return false;
    if (isReassigned(local)) return true;
    if (!enclosingFunction(local)) return false;
    if (ts.isFunctionDeclaration(local) || !contains(frame.fn, local)) return true;
    if (local.initializer && this.isRenewed(frame, local.initializer, path)) return true;
    if (ts.isVariableDeclaration(local)) return !local.initializer;
    return this.bound(frame, local, path);
  }

  /** A parameter, or a part of a destructured value. */
  private bound(frame: Frame, local: ts.Node, path: Path): boolean {
    if (ts.isVariableDeclaration(local))
      return !local.initializer || this.isRenewed(frame, local.initializer, path);
    if (ts.isParameterDeclaration(local)) return this.argument(frame, local, path);
    if (!ts.isBindingElement(local)) return true;
    const pattern = local.parent;
    if (!ts.isObjectBindingPattern(pattern) && !ts.isArrayBindingPattern(pattern)) return true;
    if (local.dotDotDotToken) return path.length === 0 || this.bound(frame, pattern.parent, path);
    const name = ts.isObjectBindingPattern(pattern)
      ? nameText(local.propertyName ?? local.name)
      : String(pattern.elements.indexOf(local));
    return name === undefined || this.bound(frame, pattern.parent, [name, ...path]);
  }

  private argument({ fn, from }: Frame, parameter: ts.ParameterDeclaration, path: Path): boolean {
    if (parameter.parent !== fn || parameter.dotDotDotToken || from === 'unknown') return true;
    if (from === 'same') return false;
    const { site, frame } = from;
    const at = fn.parameters.indexOf(parameter);
    if (!isElement(site)) {
      const given = site.arguments?.[at];
      return site.arguments?.some(ts.isSpreadElement) || (!!given && this.isRenewed(frame, given, path));
    }
    // The second parameter is that of `forwardRef`.
    const whole = at === 0 ? path : ['ref', ...path];
    const hasChildren = whole[0] === 'children' && ts.isJsxOpeningElement(site);
    return whole.length === 0 || hasChildren || this.property(frame, [...site.attributes.properties], whole);
  }

  private property(
    frame: Frame,
    properties: readonly (ts.ObjectLiteralElementLike | ts.JsxAttributeLike)[],
    path: Path,
  ): boolean {
    const [name, ...rest] = path;
    return properties.some((property) => {
      if (ts.isSpreadAssignment(property) || ts.isJsxSpreadAttribute(property))
        return this.isRenewed(frame, property.expression, path);
      if (ts.isJsxAttribute(property)) {
        const given = property.name.getText() === name ? property.initializer : undefined;
        const value = given && ts.isJsxExpression(given) ? given.expression : given;
        return value !== undefined && this.isRenewed(frame, value, rest);
      }
      if ((nameText(property.name) ?? name) !== name) return false;
      if (ts.isPropertyAssignment(property)) return this.isRenewed(frame, property.initializer, rest);
      return (
        !ts.isShorthandPropertyAssignment(property) ||
        !ts.isIdentifier(property.name) ||
        this.isRenewed(frame, property.name, rest)
      );
    });
  }

  /** A library's hook may wrap its results anew, as `useQuery` does, but is taken to keep the parts. */
  private result(frame: Frame, call: ts.CallExpression, path: Path): boolean {
    const name = calleeName(call) ?? '';
    if (/^use(Memo|Callback)$/.test(name)) return this.hasRenewed(frame, call.arguments[1]);
    const fn = functionBehind(this.group, call.expression);
    if (fn === 'unknown') return true;
    if (fn === 'library') return path.length === 0 && !/^use(Ref|Context|Id|Navigate|Dispatch)$/.test(name);
    const inner: Frame = { fn, from: { site: call, frame } };
    return resultsOf(fn).some((result) => this.isRenewed(inner, result, path));
  }
}
