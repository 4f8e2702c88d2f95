import * as ts from 'typescript/ast';
import { isDependencyOfHook } from '../../../evidence/index/variable-uses';
import type { Study } from '../../../evidence/study';
import type { Codebase } from '../../../project/codebase';
import { syntaxOf } from '../../../syntax/file-syntax';
import {
  accessedName,
  calleeName,
  carrier,
  isAccess,
  isCast,
  isOperator,
  nameText,
  wrapped,
} from '../../../syntax/nodes';
import { identifiersNamed, isConstant } from '../../../syntax/scopes';
import { isTestedOnly } from '../../text/expressions';
import { wordsOf } from '../../text/names';
import type { Refuse } from '../state/scene';
import { isSignature, nameOf, parametersOf, signaturesOf, type Family } from './family';

/** A list of arguments for the function. `skipped` counts those before them, as in `fn.call(self, …)`. */
export interface Call {
  readonly node: ts.CallExpression;
  readonly skipped: number;
}

export interface References {
  readonly calls: readonly Call[];
  /** Where the function goes to code that will go on passing flags. */
  readonly values: readonly ts.Expression[];
}

const EXPECTATIONS = /^(toHaveBeen(Last|Nth)?|toBe|last|nth)Called(ExactlyOnce)?With$/;

/** Finds the function under all its names. `first` is the position of the first flag. */
export function referencesOf(
  codebase: Codebase,
  { subject }: Study,
  family: Family,
  first: number,
  refuse: Refuse,
): References {
  const calls: Call[] = [];
  const values: ts.Expression[] = [];
  const names = new Set([subject.name]);
  const checked = new Set(codebase.files);
  const isOurs = (signature: ts.Node): boolean => isSignature(signature) && family.signatures.has(signature);

  const follow = (reference: ts.Expression): void => {
    const node = wrapped(reference);
    const { parent } = node;
    const checker = codebase.checkerAt(node);
    if (isCast(node)) return void values.push(reference);
    if (ts.isCallExpression(parent) && parent.expression === node)
      return void calls.push({ node: parent, skipped: 0 });
    if (isAccess(parent) && parent.expression === node) {
      const call = ts.isCallExpression(parent.parent) ? parent.parent : undefined;
      const method = accessedName(parent);
      if (call && method === 'call') calls.push({ node: call, skipped: 1 });
      else if (call && method === 'bind' && call.arguments.length === 1) follow(call);
      else if (method === 'bind' || method === 'apply') {
        refuse(
          parent,
          `\`${method}\` passes the arguments here.`,
          `Call \`${subject.name}\` directly, then migrate again.`,
        );
      }
      return;
    }
    const expectation = expectationOn(node);
    if (expectation) return void calls.push(...expectation);
    if (
      isDependencyOfHook(node) ||
      isTestedOnly(node) ||
      ts.isTypeOfExpression(parent) ||
      ts.isExportAssignment(parent)
    )
      return;
    const holder = carrier(node).parent;
    if (ts.isBinaryExpression(holder) && holder.left === node) return;
    const expected = checker?.getContextualType(node)?.getNonNullableType();
    const alias = aliasIn(holder);
    const declared = signaturesOf(expected);
    if (declared.some(isOurs) && alias !== undefined) return void names.add(alias);
    if (alias !== undefined && !expected && (isConstant(holder) || !ts.isVariableDeclaration(holder)))
      return void names.add(alias);
    if (declared.some(isOurs) && ts.isCallExpression(holder)) return void values.push(node);
    if (declared.some(isOurs)) return;
    const [signature, ...others] = expected?.getCallSignatures() ?? [];
    const written = signature?.declaration?.resolve();
    const passed = written && isSignature(written) && others.length === 0 ? parametersOf(written) : undefined;
    // A handler of no parameters may still get an event.
    const getsNoFlag =
      passed && passed.length <= first && first > 0 && !passed.some(({ dotDotDotToken }) => dotDotDotToken);
    if (!getsNoFlag) values.push(node);
  };

  for (const file of family.files.filter((each) => checked.has(each))) {
    const ast =
      /\bimport\b/.test(codebase.text(file)) && isDefaultExport(subject.nameNode)
        ? codebase.source(file)?.ast
        : undefined;
    for (const statement of ast?.statements ?? []) {
      if (ts.isImportDeclaration(statement) && statement.importClause?.name)
        names.add(statement.importClause.name.text);
    }
  }
  for (const name of names) {
    for (const file of family.files.filter((each) => codebase.text(each).includes(name))) {
      const source = /\.[cm]?tsx?$/.test(file) ? codebase.source(file) : undefined;
      if (!source) {
        if (name === subject.name && wordsOf(codebase.text(file)).has(name)) {
          refuse(
            subject.nameNode,
            `${file.split('/').at(-1)}, which the compiler does not check, may call \`${name}\`.`,
            'Convert that file to TypeScript, or give it a wrapper of another name, then migrate again.',
          );
        }
        continue;
      }
      const found = mentionsOf(source.ast, name);
      const types = found.length > 0 ? source.checker.getTypeAtLocation(found) : [];
      for (const [at, mention] of found.entries()) {
        const { parent } = mention;
        if (!signaturesOf(types[at]).some(isOurs)) {
          if (name === subject.name && isBlindCall(codebase, mention, first)) {
            refuse(
              mention,
              `This may call \`${name}\` through a value that has no type.`,
              'Give that value its type, then migrate again.',
            );
          }
        } else if (ts.isImportOrExportSpecifier(parent) || ts.isBindingElement(parent))
          names.add(nameText(parent.name) ?? name);
        else if (ts.isShorthandPropertyAssignment(parent) || !isDeclaredOrType(mention)) follow(mention);
      }
      if (name === subject.name) checkSpies(source.ast, name, refuse);
    }
  }
  return { calls, values };
}

/** `fn`, `a.fn` and `a['fn']`. */
function mentionsOf(ast: ts.SourceFile, name: string): ts.Expression[] {
  const members = (syntaxOf(ast).members.get(name) ?? []).filter(isAccess);
  return [
    ...identifiersNamed(ast, name).filter(
      (node) => !isAccess(node.parent) || node.parent.expression === node,
    ),
    ...members,
  ];
}

function isDeclaredOrType(mention: ts.Node): boolean {
  const { parent } = mention;
  const isAssigned =
    ts.isBinaryExpression(parent) && parent.left === mention && isOperator(parent, ts.SyntaxKind.EqualsToken);
  const isNamed = ts.isIdentifier(mention) && 'name' in parent && parent.name === mention;
  return isAssigned || isNamed || ts.isTypeQueryNode(parent) || ts.isQualifiedName(parent);
}

function isDefaultExport(nameNode: ts.Node): boolean {
  const name = nameNode.getText().replaceAll('$', '\\$');
  return new RegExp(`export default (async )?(function\\*? )?${name}\\b|\\b${name} as default\\b`).test(
    nameNode.getSourceFile().text,
  );
}

/** The name under which a variable or a property holds a value. */
function aliasIn(holder: ts.Node): string | undefined {
  const holds =
    ts.isVariableDeclaration(holder) ||
    ts.isPropertyAssignment(holder) ||
    ts.isShorthandPropertyAssignment(holder) ||
    ts.isPropertyDeclaration(holder) ||
    ts.isJsxAttribute(holder.parent);
  if (ts.isBinaryExpression(holder)) return accessedName(holder.left);
  if (ts.isJsxExpression(holder))
    return ts.isJsxAttribute(holder.parent) ? nameText(holder.parent.name) : undefined;
  return holds ? nameText(nameOf(holder)) : undefined;
}

/** The arguments of `expect(fn).toHaveBeenCalledWith(…)`. Undefined where the function is not under test. */
function expectationOn(node: ts.Node): Call[] | undefined {
  let chain = node.parent;
  if (!ts.isCallExpression(chain) || !/^(expect|mocked)$/.test(calleeName(chain) ?? '')) return undefined;
  while (isAccess(chain.parent)) chain = chain.parent;
  const matcher = accessedName(chain) ?? '';
  return ts.isCallExpression(chain.parent) && EXPECTATIONS.test(matcher)
    ? [{ node: chain.parent, skipped: /nth/i.test(matcher) ? 1 : 0 }]
    : [];
}

function isBlindCall(codebase: Codebase, mention: ts.Expression, first: number): boolean {
  const call = mention.parent;
  if (
    !isAccess(mention) ||
    !ts.isCallExpression(call) ||
    call.expression !== mention ||
    call.arguments.length <= first
  )
    return false;
  const type = codebase.checkerAt(mention)?.getTypeAtLocation(mention.expression);
  return type !== undefined && !type.isErrorType() && type.isIntrinsicType();
}

function checkSpies(ast: ts.SourceFile, name: string, refuse: Refuse): void {
  const spy = syntaxOf(ast)
    .calls.get('spyOn')
    ?.find((call) => call.arguments?.[1] && nameText(call.arguments[1]) === name);
  if (
    spy &&
    ts.isVariableDeclaration(
      ts.findAncestor(spy, (above) => !isAccess(above) && !ts.isCallExpression(above)) ?? spy,
    )
  ) {
    refuse(
      spy,
      `A spy on \`${name}\` can look at its flags.`,
      `Assert on \`${name}\` itself, as in \`expect(object.${name})\`, then migrate again.`,
    );
  }
}
