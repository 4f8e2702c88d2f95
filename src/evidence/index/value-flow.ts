import * as ts from 'typescript/ast';
import type { APIRequestGenerator, Checker, Type } from 'typescript/sync';
import type { Codebase, Source } from '../../project/codebase';
import type { Subject } from '../../subjects/subject';
import {
  accessedName,
  calleeName,
  carrier,
  isAccess,
  nameText,
  returnedFrom,
  unwrap,
} from '../../syntax/nodes';
import { functionName } from '../../syntax/place';
import { declarationOf, identifiersNamed, referencesTo } from '../../syntax/scopes';
import type { Mentions } from './mentions';
import { constituents, type Shapes } from './shapes';
import { referringTo, typeArgumentsOf } from './symbols';

interface Site {
  readonly node: ts.Expression;
  readonly source: Source;
}

/** An expression that holds the value being followed, inside the named properties. */
interface Holder extends Site {
  readonly path: readonly string[];
}

const MOST_HOLDERS = 30;
const PASSES_ELEMENTS_ON =
  /^(filter|slice|concat|sort|toSorted|reverse|flat|find|at|resolve|all|freeze|catch|finally)$/;
const RETURNS_CALLBACK_RESULT = /^(map|flatMap|then|catch|useMemo|from)$/;
const CALLS_BACK = /^(map|flatMap|forEach|filter|find|some|every|then)$/;

/** Follows values that are built without an annotation to where they are returned or passed on as a subject. */
export class ValueFlow {
  private readonly usesByName = new Map<ts.Node, Site[]>();
  private readonly followed = new Map<string, Set<string>>();

  constructor(
    private readonly codebase: Codebase,
    private readonly mentions: Mentions,
    private readonly shapes: Shapes,
  ) {}

  *subjectsReachedBy(literal: ts.Expression, source: Source): APIRequestGenerator<Set<Subject>> {
    const reached = new Set<Subject>();
    const queue: Holder[] = [{ node: literal, source, path: [] }];
    const seen = new Set<ts.Node>([literal]);
    for (const holder of queue) {
      const expected = holder.node === literal ? undefined : yield* expectedType(holder);
      const types = expected ? typesAt(expected, holder.path, holder.source.checker) : [];
      yield* this.shapes.fetch(types);
      const shapes = types.flatMap((type) => this.shapes.of(type)).filter(({ fit }) => fit !== 'partial');
      for (const { subject } of shapes) reached.add(subject);
      for (const next of shapes.length > 0 ? [] : this.nextHolders(holder, source.file)) {
        if (seen.size < MOST_HOLDERS && !seen.has(next.node)) queue.push(next);
        seen.add(next.node);
      }
    }
    return reached;
  }

  /** The names by which the values of a file were looked for in other files. */
  followedFrom(file: string): string[] {
    return [...(this.followed.get(file) ?? [])];
  }

  private nextHolders({ node, source, path }: Holder, origin: string): Holder[] {
    const value = carrier(node);
    const { parent } = value;
    const here = (nodes: readonly ts.Expression[], at = path): Holder[] =>
      nodes.map((next) => ({ node: next, source, path: at }));

    if (ts.isArrayLiteralExpression(parent)) return here([parent]);
    if (ts.isSpreadElement(parent) || ts.isSpreadAssignment(parent)) {
      return ts.isExpression(parent.parent) ? here([parent.parent]) : [];
    }
    if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent)) {
      const name = nameText(parent.name);
      return name && ts.isExpression(parent.parent) ? here([parent.parent], [name, ...path]) : [];
    }
    if (isAccess(parent) && parent.expression === value) {
      const name = accessedName(parent);
      if (name === undefined || name === path[0]) return here([parent], path.slice(1));
      return PASSES_ELEMENTS_ON.test(name) && ts.isCallExpression(parent.parent) ? here([parent.parent]) : [];
    }
    if (ts.isCallExpression(parent)) {
      if (parent.expression === value || PASSES_ELEMENTS_ON.test(calleeName(parent) ?? ''))
        return here([parent]);
      const callee = unwrap(parent.expression);
      return calleeName(parent) === 'push' && isAccess(callee) ? here(usesOfVariable(callee.expression)) : [];
    }
    if (ts.isBinaryExpression(parent) && parent.right === value) return here(usesOfVariable(parent.left));
    if (ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer)) {
      return here(parent.initializer.declarations.flatMap((variable) => referencesTo(variable)));
    }

    const fn = returnedFrom(value);
    if (fn?.type) return [];
    if (fn && ts.isCallExpression(fn.parent) && RETURNS_CALLBACK_RESULT.test(calleeName(fn.parent) ?? '')) {
      return here([fn.parent]);
    }
    const name = fn
      ? functionName(fn)
      : ts.isVariableDeclaration(parent) && !parent.type
        ? parent.name
        : undefined;
    if (!name || !ts.isIdentifier(name)) return [];
    const local = declarationOf(name);
    const isPrivate = local?.name === name && !(ts.getCombinedModifierFlags(local) & ts.ModifierFlags.Export);
    if (!isPrivate)
      this.followed.set(origin, (this.followed.get(origin) ?? new Set<string>()).add(name.text));
    const sites =
      this.usesByName.get(name) ??
      (isPrivate ? referencesTo(local).map((use) => ({ node: use, source })) : this.usesOf(name));
    this.usesByName.set(name, sites);
    return sites.map((site) => ({ ...site, path }));
  }

  private usesOf(name: ts.Identifier): Site[] {
    const sites: Site[] = [];
    for (const file of this.mentions.filesWith(name.text)) {
      const other = this.codebase.source(file);
      if (!other) continue;
      const named = identifiersNamed(other.ast, name.text).filter(
        (use) => use !== name && !ts.isImportOrExportSpecifier(use.parent),
      );
      for (const use of referringTo(name, named, other.checker)) {
        const node = isAccess(use.parent) && use.parent.expression !== use ? use.parent : use;
        sites.push({ node, source: other });
      }
      if (sites.length > MOST_HOLDERS) break;
    }
    return sites;
  }
}

/** What receives a value: its context, or the parameter of the function in `values.map(show)`. */
function* expectedType({ node, source: { checker } }: Site): APIRequestGenerator<Type | undefined> {
  const call = node.parent.parent;
  const isIterated =
    isAccess(node.parent) && ts.isCallExpression(call) && CALLS_BACK.test(calleeName(call) ?? '');
  if (!isIterated) return isAccess(node.parent) ? undefined : yield* checker.getContextualType.gen(node);
  const [callback] = call.arguments;
  const [signature] = callback ? checker.getTypeAtLocation(callback).getCallSignatures() : [];
  const [parameter] = signature?.getParameters() ?? [];
  return parameter && checker.getTypeOfSymbol(parameter);
}

/** Arrays, maps and promises are looked through. */
function typesAt(type: Type, path: readonly string[], checker: Checker, depth = 0): Type[] {
  return constituents(type).flatMap((member) => {
    if (!member.isObjectType() && !member.isIntersectionType()) return [];
    const inner = depth < 2 ? typeArgumentsOf(member, checker) : [];
    const nested = inner.flatMap((argument) => typesAt(argument, path, checker, depth + 1));
    const [name, ...rest] = path;
    if (name === undefined) return [member, ...nested];
    const property = checker.getTypeOfPropertyOfType(member, name) ?? member.getStringIndexType();
    return [...(property ? typesAt(property, rest, checker) : []), ...nested];
  });
}

function usesOfVariable(expression: ts.Expression): ts.Expression[] {
  const local = ts.isIdentifier(expression) ? declarationOf(expression) : undefined;
  return local ? referencesTo(local) : [];
}
