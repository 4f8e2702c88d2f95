import * as ts from 'typescript/ast';
import { TypeFlags, type API, type Checker, type Type } from 'typescript/sync';
import type { Source } from '../../project/codebase';
import { syntaxOf } from '../../syntax/file-syntax';
import {
  calleeName,
  carrier,
  constantOf,
  contains,
  isAssignment,
  isCast,
  isFunction,
  isOperator,
  unwrap,
  walk,
} from '../../syntax/nodes';
import type { Crossing } from '../use';
import {
  crossingByName,
  crossingInGeneric,
  isOnlyCalled,
  listsKeysOnly,
  writesByKey,
  type Call,
} from './callees';
import type { TypeSearch } from './type-search';

type Through = Crossing['through'];

export interface Searches {
  /** The group's. */
  readonly fields: ReadonlySet<string>;
  readonly isSubject: (type: Type) => boolean;
  /** Types with the subject in them. */
  readonly subject: TypeSearch;
  /** The same, looking into class instances too. */
  readonly deep: TypeSearch;
  /** Other types with a property named like one of the group's. */
  readonly alike: TypeSearch;
  /** `any`, `unknown`, `object`, and containers of them. */
  readonly untyped: (type: Type, checker: Checker) => boolean;
}

/** Compares the type of each value that is passed on with the type that receives it. */
export class FileCrossings {
  /** Whether any value that the file passes on or calls for has the subject in it. */
  hasMetSubject = false;
  private readonly found: Crossing[] = [];

  constructor(
    private readonly api: API,
    private readonly source: Source,
    private readonly searches: Searches,
  ) {}

  read(): Crossing[] {
    const { ast, checker } = this.source;
    const { passed, inspected } = valuesIn(ast);
    const nodes = [...passed, ...inspected];
    const types = nodes.length > 0 ? checker.getTypeAtLocation(nodes) : [];
    const isPlain = (at: number): boolean => ((types[at]?.flags ?? 0) & PRIMITIVE) !== 0;
    const objects = passed.map((node, at) => ({ node, type: types[at] })).filter((_, at) => !isPlain(at));
    const expected =
      objects.length > 0
        ? this.api.batch(...objects.map(({ node }) => checker.getContextualType.gen(node)))
        : [];

    objects.forEach(({ node, type }, at) => {
      if (type) this.passOn(node, type, expected[at]);
    });
    inspected.forEach((node, at) => {
      if (this.isItself(types[passed.length + at])) this.add('out', 'reflection', node);
    });
    this.readPersisted(objects.filter(({ type }, at) => this.holds(type) || this.holds(expected[at])));
    this.readResults();
    this.readPredicates();
    return this.found;
  }

  private holds(type: Type | undefined): boolean {
    const holds = this.searches.subject.holds(type, this.source.checker);
    this.hasMetSubject ||= holds;
    return holds;
  }

  private isItself(type: Type | undefined): boolean {
    return type !== undefined && this.searches.isSubject(type);
  }

  /** A callee that is declared to take or return the subject is read like any other code, generic or not. */
  private inGeneric(call: Call, argument?: ts.Node): Through | undefined {
    const { checker } = this.source;
    return crossingInGeneric(call, checker, this.searches.fields, (callee) => {
      const at = call.arguments?.findIndex((one) => argument !== undefined && contains(one, argument)) ?? -1;
      const declared = argument ? callee.parameters[at]?.type : callee.type;
      return declared !== undefined && this.holds(checker.getTypeFromTypeNode(declared));
    });
  }

  private passOn(node: ts.Expression, type: Type, expected: Type | undefined): void {
    const { checker } = this.source;
    const parent = isCast(node.parent) ? node.parent : carrier(node).parent;
    const call = isCall(parent) ? parent : undefined;
    const byName = call && crossingByName(call);
    const isSeen =
      call && byName && (listsKeysOnly(call) ? this.isItself(type) : this.searches.deep.holds(type, checker));
    if (isSeen && writesByKey(call)) this.add('in', byName, node);
    if (isSeen) return this.add('out', byName, node);
    if (ts.isThrowStatement(parent) && this.holds(type)) return this.add('out', 'any', node);
    if (!expected || isOnlyCalled(node)) return undefined;

    const [isGiven, isExpected] = [this.holds(type), this.holds(expected)];
    if (isGiven && isExpected) {
      const through = call && this.inGeneric(call, node);
      if (through === 'structural' || this.isTakenAsPatch(node, type, expected))
        this.add('in', 'structural', node);
      return this.add('out', through, node);
    }
    if (isGiven) {
      const through = this.differenceOf(expected, parent);
      if (this.takesSubject(type)) this.add('in', through ?? (call && this.inGeneric(call, node)), node);
      return this.add(
        'out',
        through === 'any' && call ? (this.inGeneric(call, node) ?? through) : through,
        node,
      );
    }
    const inner = unwrap(node);
    const isBuiltHere =
      ts.isObjectLiteralExpression(inner) || ts.isArrayLiteralExpression(inner) || isFunction(inner);
    // A thunk gets the state through its own signature, which the search follows where it is written.
    if (!isExpected || (call && calleeName(call) === 'dispatch' && type.getCallSignatures().length > 0))
      return undefined;
    // `{} as State` is filled in later, if at all.
    const isHollow =
      isCast(parent) &&
      ts.isObjectLiteralExpression(inner) &&
      this.isItself(expected) &&
      !this.searches.alike.holds(type, checker);
    if (isHollow) return this.add('in', 'cast', node);
    if (isBuiltHere)
      return this.add('in', isCast(node) && this.searches.untyped(type, checker) ? 'cast' : undefined, node);
    const through = /\b(parse|json)\(/.test(node.getText()) ? 'json' : this.differenceOf(type, parent);
    const isPatch =
      (ts.isSpreadAssignment(parent) || ts.isJsxSpreadAttribute(parent)) && through === undefined;
    return this.add('in', through ?? (isPatch || this.isEmpty(type) ? undefined : 'structural'), node);
  }

  /** A whole value that is laid over another keeps what the other has in the fields that it leaves out. */
  private isTakenAsPatch(node: ts.Expression, type: Type, expected: Type): boolean {
    const isPartial = (one: Type): boolean => one.getNonNullableType().getAliasSymbol()?.name === 'Partial';
    return (
      !ts.isObjectLiteralExpression(unwrap(node)) &&
      isPartial(expected) &&
      !isPartial(type) &&
      this.isItself(type.getNonNullableType())
    );
  }

  /** How another type can see or supply the group's fields, if it can. */
  private differenceOf(other: Type, parent: ts.Node): Through | undefined {
    if (isCast(parent)) return 'cast';
    if (this.searches.untyped(other, this.source.checker)) return 'any';
    return this.searches.alike.holds(other, this.source.checker) ? 'structural' : undefined;
  }

  /** Whether a value is something else that the expected type also allows, such as `[]` or a class instance. */
  private isEmpty(type: Type): boolean {
    const symbol = type.getNonNullableType().getSymbol();
    return symbol?.name !== '__type' && symbol?.name !== '__object';
  }

  /** A call that returns the subject though nothing gave it one, as `fetchJson<T>()` does. */
  private readResults(): void {
    const { ast, checker } = this.source;
    const calls = [...syntaxOf(ast).calls.values()].flat();
    const types = calls.length > 0 ? checker.getTypeAtLocation(calls) : [];
    calls.forEach((call, at) => {
      if (!this.holds(types[at])) return;
      const byName = crossingByName(call);
      const through = this.inGeneric(call);
      this.add('in', through && byName === 'json' ? byName : through, call);
    });
  }

  /** A store's middleware writes the state out, and lays what it reads back over it. */
  private readPersisted(values: readonly { readonly node: ts.Node }[]): void {
    const { calls } = syntaxOf(this.source.ast);
    for (const call of ['persist', 'persistReducer', 'persistCombineReducers'].flatMap(
      (name) => calls.get(name) ?? [],
    )) {
      if (!values.some(({ node }) => contains(call, node))) continue;
      this.add('out', 'json', call);
      this.add('in', 'json', call);
    }
  }

  /** `value is T` turns anything into the subject. */
  private readPredicates(): void {
    const { ast, checker } = this.source;
    for (const { type, parameters } of syntaxOf(ast).functions) {
      if (!type || !ts.isTypePredicateNode(type) || !type.type) continue;
      const parameter = parameters.find(({ name }) => name.getText() === type.parameterName.getText());
      const isKnown = parameter && this.holds(checker.getTypeAtLocation(parameter));
      if (!isKnown && this.holds(checker.getTypeFromTypeNode(type.type))) this.add('in', 'cast', type);
    }
  }

  /** Whoever is handed such a function can call it with anything. */
  private takesSubject(type: Type): boolean {
    const parameters = type.isObjectType()
      ? type.getCallSignatures().flatMap((one) => one.getParameters())
      : [];
    return parameters.some((parameter) => this.holds(this.source.checker.getTypeOfSymbol(parameter)));
  }

  private add(direction: Crossing['direction'], through: Through | undefined, node: ts.Node): void {
    const isCovered = (other: Crossing): boolean =>
      other.direction === direction &&
      other.node !== undefined &&
      !isFunction(other.node) &&
      contains(other.node, node);
    if (!through || this.found.some(isCovered)) return;
    this.found.push({
      direction,
      through,
      node,
      file: this.source.file,
      start: node.getStart(),
      end: node.end,
    });
  }
}

const CHOOSING = [ts.SyntaxKind.QuestionQuestionToken, ts.SyntaxKind.BarBarToken];
const PRIMITIVE =
  TypeFlags.StringLike |
  TypeFlags.NumberLike |
  TypeFlags.BooleanLike |
  TypeFlags.Void |
  TypeFlags.Null |
  TypeFlags.Undefined |
  TypeFlags.Never;

function isCall(node: ts.Node): node is Call {
  return ts.isCallExpression(node) || ts.isNewExpression(node);
}

/** The expressions whose value goes somewhere, and those whose keys are looked at. */
function valuesIn(ast: ts.SourceFile): { passed: ts.Expression[]; inspected: ts.Expression[] } {
  const passed: ts.Expression[] = [];
  const inspected: ts.Expression[] = [];
  const pass = (value: ts.Node | undefined): void => {
    if (!value || !ts.isExpression(value) || constantOf(value) || ts.isTemplateExpression(value)) return;
    if (ts.isParenthesizedExpression(value)) pass(value.expression);
    else if (ts.isConditionalExpression(value)) [value.whenTrue, value.whenFalse].forEach(pass);
    else if (ts.isBinaryExpression(value) && isOperator(value, ...CHOOSING))
      [value.left, value.right].forEach(pass);
    else if (ts.isBinaryExpression(value) && isOperator(value, ts.SyntaxKind.AmpersandAmpersandToken))
      pass(value.right);
    else passed.push(value);
  };
  walk(ast, (node) => {
    if (ts.isPropertyAccessExpression(node) && /^(hasOwnProperty|propertyIsEnumerable)$/.test(node.name.text))
      inspected.push(node.expression);
    else if (isCall(node)) node.arguments?.forEach(pass);
    else if (ts.isArrayLiteralExpression(node)) node.elements.forEach(pass);
    else if (ts.isPropertyAssignment(node)) pass(node.initializer);
    else if (ts.isShorthandPropertyAssignment(node)) pass(node.name);
    else if (ts.isArrowFunction(node)) pass(node.body);
    else if (
      ts.isVariableDeclaration(node) ||
      ts.isPropertyDeclaration(node) ||
      ts.isParameterDeclaration(node)
    ) {
      if (node.type) pass(node.initializer);
    } else if (ts.isBinaryExpression(node)) {
      if (isAssignment(node)) pass(node.right);
      else if (isOperator(node, ts.SyntaxKind.InKeyword)) inspected.push(node.right);
    } else if (ts.isForInStatement(node)) inspected.push(node.expression);
    else if (
      isCast(node) ||
      ts.isReturnStatement(node) ||
      ts.isThrowStatement(node) ||
      ts.isYieldExpression(node) ||
      ts.isSpreadAssignment(node) ||
      ts.isJsxSpreadAttribute(node) ||
      ts.isJsxExpression(node)
    ) {
      pass(node.expression);
    }
  });
  return { passed, inspected };
}
