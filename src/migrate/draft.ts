import * as ts from 'typescript/ast';
import type { Blocker, FileChange, PlanSummary } from '../model/plan';
import type { Codebase } from '../project/codebase';
import { contains } from '../syntax/nodes';
import { placeOf } from '../syntax/place';
import { identifiersNamed } from '../syntax/scopes';
import { FileEdits, type Code, type Rendered } from './text/edits';
import { inPlaceOf, rangeOf, type Expression } from './text/expressions';
import type { Manner } from './text/manner';
import { mannerIn } from './text/manner-of';
import { freeName } from './text/names';
import type { Attempts } from './verify/attempts';
import { listsStatements } from './text/statements';

export type Tally = keyof PlanSummary['removed'] | 'switches';

const RESERVED =
  /^(case|class|continue|default|delete|export|function|import|in|new|package|private|public|return|static|switch)$/;

/** A script shares its scope with the browser's own variables. */
const GLOBALS = /^(status|name|event|top|length|location|origin|open|closed)$/;

const manners = new WeakMap<ts.SourceFile, Manner>();

/** One try at a plan: edits to the original texts, or the blockers that were met. */
export class Draft {
  readonly blockers: Blocker[] = [];
  readonly notes = new Set<string>();
  /** Reads that a clean-up takes to be neither `null` nor `undefined`, for the compiler to confirm. */
  readonly claims: { readonly read: ts.Node; readonly withdraw: () => void }[] = [];
  private readonly files = new Map<ts.SourceFile, FileEdits>();
  private readonly variables: { readonly scope: ts.Node; readonly name: string }[] = [];
  private readonly done = new Map<ts.Node, Map<string, string>>();
  private readonly sites = new Set<ts.Node>();
  private readonly tallies: Record<Tally, number> = {
    assertions: 0,
    optionalChains: 0,
    fallbacks: 0,
    guards: 0,
    switches: 0,
  };

  constructor(
    readonly codebase: Codebase,
    readonly attempts: Attempts,
  ) {}

  /** The edits to the file that holds a node. */
  editsAt(node: ts.Node): FileEdits {
    const ast = node.getSourceFile();
    const manner = manners.get(ast) ?? mannerIn(this.codebase, ast.fileName, ast.text);
    const edits = this.files.get(ast) ?? new FileEdits(ast.text, manner);
    manners.set(ast, manner);
    this.files.set(ast, edits);
    return edits;
  }

  /** Replaces a node, and counts it as a rewritten site. */
  replace(node: ts.Node, code: Code): void {
    this.editsAt(node).replace(rangeOf(node), code);
    this.countSite(node);
  }

  /** Like `replace`, with the parentheses that the place calls for. */
  replaceExpression(node: ts.Node, expression: Expression): void {
    const edits = this.editsAt(node);
    const code = inPlaceOf(node, expression);
    this.replace(node, [joinsLineAbove(node, edits.textOf(code)) ? ';' : '', code]);
  }

  /** A name for a new variable in a function or a file, which no variable there has or hides. */
  newVariable(scope: ts.Node, wishes: readonly [string, ...string[]]): string {
    const overlaps = (other: ts.Node): boolean => contains(other, scope) || contains(scope, other);
    const isTaken = (name: string): boolean =>
      RESERVED.test(name) ||
      (ts.isSourceFile(scope) && !ts.isExternalModule(scope) && GLOBALS.test(name)) ||
      identifiersNamed(scope, name).some(isVariable) ||
      this.variables.some((other) => other.name === name && overlaps(other.scope));
    const name = freeName(wishes, isTaken);
    this.variables.push({ scope, name });
    return name;
  }

  /** Does something for a node the first time that it is asked for, and gives the same name after that. */
  once(node: ts.Node, what: string, act: () => string): string {
    const done = this.done.get(node) ?? new Map<string, string>();
    const name = done.get(what) ?? act();
    this.done.set(node, done.set(what, name));
    return name;
  }

  isFirst(node: ts.Node, what: string): boolean {
    const isFirst = this.done.get(node)?.has(what) !== true;
    this.once(node, what, () => what);
    return isFirst;
  }

  countSite(node: ts.Node): void {
    this.sites.add(node);
  }

  count(tally: Tally): void {
    this.tallies[tally]++;
  }

  block(node: ts.Node, reason: string, remedy: string): void {
    this.blockers.push({ place: placeOf(node), reason, remedy });
  }

  get editedFiles(): ts.SourceFile[] {
    return [...this.files].filter(([, edits]) => !edits.isEmpty).map(([ast]) => ast);
  }

  get summary(): PlanSummary {
    const { switches, ...removed } = this.tallies;
    return { sites: this.sites.size, removed, switches };
  }

  render(): Map<string, Rendered> {
    return new Map(this.editedFiles.map((ast) => [ast.fileName, this.editsAt(ast).render()]));
  }

  changes(): FileChange[] {
    return [...this.render()]
      .filter(([, { edits }]) => edits.length > 0)
      .map(([file, { text, edits }]) => ({ file, before: this.codebase.text(file), after: text, edits }))
      .sort((a, b) => a.file.localeCompare(b.file));
  }
}

function isVariable(identifier: ts.Identifier): boolean {
  const { parent } = identifier;
  const namesProperty =
    ts.isPropertyAccessExpression(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isJsxAttribute(parent) ||
    ts.isPropertySignatureDeclaration(parent);
  return !(namesProperty && parent.name === identifier);
}

/** Without semicolons, a statement that starts with a bracket continues the one before. */
function joinsLineAbove(node: ts.Node, text: string): boolean {
  let outer = node;
  while (outer.parent.pos === node.pos && outer.parent.parent && !listsStatements(outer.parent))
    outer = outer.parent;
  const before = node.getSourceFile().text[node.pos - 1] ?? ';';
  return /^[([]/.test(text) && listsStatements(outer.parent) && !/[;{:]/.test(before);
}
