import * as ts from 'typescript/ast';
import type { Checker } from 'typescript/sync';
import type { Codebase } from '../../project/codebase';
import {
  accessedName,
  calleeName,
  carrier,
  isAccess,
  isClass,
  isFunction,
  isOperator,
  type FunctionNode,
} from '../../syntax/nodes';
import { functionName } from '../../syntax/place';
import { declarationOf, identifiersNamed, referencesTo } from '../../syntax/scopes';
import { declarationsOf, referringTo } from '../index/symbols';
import { isDependencyOfHook } from '../index/variable-uses';
import { joined, NOWHERE, oneOf, OPEN, outOf, type Origin } from './origin';

const HANDS_OVER_MEMBERS =
  /^(map|flatMap|forEach|filter|find|findLast|findIndex|some|every|sort|toSorted|then)$/;
const WRAPS = /^(memo|forwardRef|useCallback|observer)$/;
const DEEPEST_CALLBACK = 3;

/** Finds what a parameter is given. One of a function that goes where it cannot be followed is open. */
export class Callers {
  constructor(private readonly codebase: Codebase) {}

  of(parameter: ts.ParameterDeclaration, fn: FunctionNode): Origin {
    const at = fn.parameters.filter((one) => one.name.getText() !== 'this').indexOf(parameter);
    const slot = { at, isAnnotated: parameter.type !== undefined, depth: 0 };
    const name = ts.isConstructorDeclaration(fn) && isClass(fn.parent) ? fn.parent.name : functionName(fn);
    const isProp = ts.isJsxExpression(fn.parent);
    const given =
      name && ts.isIdentifier(name) && !isProp
        ? this.usesOf(name).map((use) => this.at(use, slot))
        : ts.isExpression(fn)
          ? [this.at(fn, slot)]
          : [];
    return joined([
      ...given,
      this.ofAction(fn, at),
      oneOf(parameter.initializer ? [parameter.initializer] : []),
    ]);
  }

  /** The first arguments of a function that a hook returns, as a setter or `dispatch`. */
  ofReturned(element: ts.Node | undefined): Origin {
    const uses = element && ts.isBindingElement(element) ? referencesTo(element) : [];
    return joined(uses.map((use) => this.at(use, { at: 0, isAnnotated: true, depth: 1 })));
  }

  /** What one mention of a function gives to one of its parameters. */
  private at(mention: ts.Expression, slot: Slot): Origin {
    const value = carrier(mention);
    const { parent } = value;
    if (ts.isJsxOpeningElement(parent) || ts.isJsxSelfClosingElement(parent))
      return oneOf([parent.attributes]);
    if (!ts.isCallOrNewExpression(parent)) return isOnlyNamed(value) ? NOWHERE : OPEN;
    if (parent.expression !== value) return this.asCallback(parent, value, slot);
    const given = parent.arguments ?? [];
    return given.some(ts.isSpreadElement) ? OPEN : oneOf(given.slice(slot.at, slot.at + 1));
  }

  private asCallback(
    call: ts.CallExpression | ts.NewExpression,
    callback: ts.Expression,
    slot: Slot,
  ): Origin {
    const name = calleeName(call) ?? '';
    const position = call.arguments?.indexOf(callback) ?? 0;
    if (WRAPS.test(name)) return NOWHERE;
    if (name === 'useReducer') return slot.at === 1 ? this.ofReturned(secondBoundTo(call)) : NOWHERE;
    if (/^add(Case|Matcher)$/.test(name)) return slot.at === 1 ? OPEN : NOWHERE;
    const receiver = isAccess(call.expression) ? [call.expression.expression] : [];
    if (HANDS_OVER_MEMBERS.test(name) && position === 0) return outOf(receiver);
    const taker = this.functionCalledBy(call)?.parameters[position];
    if (!taker) return slot.isAnnotated ? OPEN : outOf(receiver);
    if (slot.depth >= DEEPEST_CALLBACK || !ts.isIdentifier(taker.name)) return OPEN;
    return joined(referencesTo(taker).map((use) => this.at(use, { ...slot, depth: slot.depth + 1 })));
  }

  /** A reducer of a slice gets, as its payload, what the action of the same name is given. */
  private ofAction(fn: FunctionNode, at: number): Origin {
    const name = functionName(fn);
    const reducers = ts.findAncestor(name?.parent.parent, ts.isPropertyAssignment);
    if (at !== 1 || !name || reducers?.name.getText() !== 'reducers') return NOWHERE;
    const payloads = this.mentionsOf(name.getText(), this.filesThatSee(name)).flatMap(({ uses }) =>
      uses
        .map(withOwner)
        .flatMap(({ parent }) => (ts.isCallExpression(parent) ? parent.arguments.slice(0, 1) : [])),
    );
    return { values: payloads, holders: payloads };
  }

  private functionCalledBy({ expression }: ts.CallExpression | ts.NewExpression): FunctionNode | undefined {
    const checker = this.codebase.checkerAt(expression);
    return (checker ? declarationsOf(expression, checker) : [])
      .map((declared) => (ts.isVariableDeclaration(declared) && declared.initializer) || declared)
      .filter(isFunction)
      .find(({ body }) => body);
  }

  private usesOf(name: ts.Identifier): ts.Expression[] {
    const local = declarationOf(name);
    const isPrivate =
      local?.name === name && (ts.getCombinedModifierFlags(local) & ts.ModifierFlags.Export) === 0;
    const files = isPrivate ? [name.getSourceFile().fileName] : this.filesThatSee(name);
    return this.mentionsOf(name.text, files).flatMap(({ uses, checker }) => [
      ...referringTo(name, uses, checker)
        .filter((use) => use !== name)
        .map(withOwner),
      ...(local ? referencesTo(local).filter(({ parent }) => ts.isShorthandPropertyAssignment(parent)) : []),
    ]);
  }

  private filesThatSee(name: ts.Node): readonly string[] {
    return this.codebase.filesThatSee(name.getSourceFile().fileName, name.getStart());
  }

  private mentionsOf(text: string, files: readonly string[]): Mentions[] {
    return files.flatMap((file) => {
      const source = this.codebase.text(file).includes(text) ? this.codebase.source(file) : undefined;
      return source ? [{ uses: identifiersNamed(source.ast, text), checker: source.checker }] : [];
    });
  }
}

/** The parameter that is followed. Its annotation is believed by a library that would give it `any`. */
interface Slot {
  readonly at: number;
  readonly isAnnotated: boolean;
  readonly depth: number;
}

interface Mentions {
  readonly uses: ts.Identifier[];
  readonly checker: Checker;
}

function withOwner(name: ts.Identifier): ts.Expression {
  return ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : name;
}

/** The `dispatch` of `const [state, dispatch] = …`. */
function secondBoundTo({ parent }: ts.Node): ts.Node | undefined {
  return ts.isVariableDeclaration(parent) && ts.isArrayBindingPattern(parent.name)
    ? parent.name.elements[1]
    : undefined;
}

/** Whether a mention neither calls a function nor hands it on. */
function isOnlyNamed(mention: ts.Expression): boolean {
  const { parent } = mention;
  return (
    ts.isImportOrExportSpecifier(parent) ||
    ts.isImportClause(parent) ||
    ts.isExportAssignment(parent) ||
    ts.isTypeNode(parent) ||
    ts.isJsxClosingElement(parent) ||
    ts.isIfStatement(parent) ||
    ts.isFunctionDeclaration(parent) ||
    (isAccess(parent) && !/^(call|apply|bind)$/.test(accessedName(parent) ?? '')) ||
    (ts.isBinaryExpression(parent) && isOperator(parent, ts.SyntaxKind.InstanceOfKeyword)) ||
    isDependencyOfHook(mention)
  );
}
