// Before:  function isDone(job: Job): job is Done { return job.phase !== 'running'; }
// After:   function isDone(job: Job): job is Done { return job.phase === 'done'; }
import * as ts from 'typescript/ast';
import { TypeFlags, type Checker, type Type } from 'typescript/sync';
import { isEquality, isNot } from '../../migrate/text/expressions';
import { indentAt } from '../../migrate/text/lines';
import { hang } from '../../migrate/text/manner';
import { mannerOf } from '../../migrate/text/manner-of';
import type { Source } from '../../project/codebase';
import type { Literal } from '../../subjects/subject';
import { syntaxOf } from '../../syntax/file-syntax';
import {
  constantOf,
  isOperator,
  nameText,
  soleResult,
  spelling,
  unwrap,
  type FunctionNode,
} from '../../syntax/nodes';
import { functionName } from '../../syntax/place';
import { replacing, type Hit, type Proposal } from '../check';
import { GuardWriter } from '../checking-function';
import { appending } from '../parse-fix';
import {
  hasTag,
  isObject,
  isStateType,
  listed,
  literalsOf,
  literalText,
  membersOf,
  typeOfField,
  unionOf,
  type Union,
} from '../states';
import { untestedFields } from '../validation';

interface Claim {
  readonly fn: FunctionNode;
  readonly predicate: ts.TypePredicateNode;
  readonly name: string;
  readonly claimed: Type;
}

export function unprovenGuard({ ast, checker }: Source): Hit[] {
  return syntaxOf(ast).functions.flatMap((fn): Hit[] => {
    const predicate = fn.type;
    if (!predicate || !ts.isTypePredicateNode(predicate) || !predicate.type || !fn.body) return [];
    const name = predicate.parameterName.getText();
    const parameter = fn.parameters.find((each) => nameText(each.name) === name);
    if (!parameter) return [];
    const claim: Claim = { fn, predicate, name, claimed: checker.getTypeFromTypeNode(predicate.type) };
    const given = checker.getTypeAtLocation(parameter);
    const union = unionOf(given, checker);
    if (union) return wrongVariants(claim, union, checker);
    const isShapeless = membersOf(given).every(
      ({ flags }) => flags & (TypeFlags.Any | TypeFlags.Unknown | TypeFlags.NonPrimitive),
    );
    const isWritten = parameter.type !== undefined && !given.isErrorType();
    return isShapeless && isWritten && isStateType(claim.claimed, checker)
      ? uncheckedFields(claim, checker)
      : [];
  });
}

/** Runs the body on each value of the discriminant. */
function wrongVariants(
  { fn, predicate, name, claimed }: Claim,
  { tag, variants }: Union,
  checker: Checker,
): Hit[] {
  const result = soleResult(fn);
  const meant = membersOf(claimed).map((type) => ({
    type,
    tags: literalsOf(typeOfField(type, tag, checker)),
  }));
  if (!result || meant.length === 0 || meant.some(({ tags }) => tags.length === 0)) return [];
  const read = `${name}.${tag}`;

  const evaluate = (expression: ts.Expression, value: Literal['value']): boolean | undefined => {
    const node = unwrap(expression);
    const not = (outcome: boolean | undefined): boolean | undefined =>
      outcome === undefined ? undefined : !outcome;
    if (isNot(node)) return not(evaluate(node.operand, value));
    if (!ts.isBinaryExpression(node)) {
      if (spelling(node) === read) return Boolean(value);
      return spelling(node) === name || node.kind === ts.SyntaxKind.TrueKeyword ? true : undefined;
    }
    const sides = [node.left, node.right];
    if (isEquality(node)) {
      const other = (text: string): ts.Expression | undefined =>
        sides[1 - sides.findIndex((side) => spelling(side) === text)];
      const [label, absent] = [other(read), other(name)];
      const [literal, second] = label ? literalsOf(checker.getTypeAtLocation(label)) : [];
      const isSame =
        literal && !second ? literal.value === value : absent && constantOf(absent) ? false : undefined;
      return node.operatorToken.getText().startsWith('!') ? not(isSame) : isSame;
    }
    const settling = isOperator(node, ts.SyntaxKind.BarBarToken);
    if (!settling && !isOperator(node, ts.SyntaxKind.AmpersandAmpersandToken)) return undefined;
    const outcomes = sides.map((side) => evaluate(side, value));
    return outcomes.includes(settling) ? settling : outcomes.includes(undefined) ? undefined : !settling;
  };

  const wrong = variants
    .flatMap(({ tags }) => tags)
    .filter(({ value }) => !meant.some((variant) => hasTag(variant, value)) && evaluate(result, value));
  if (wrong.length === 0) return [];
  const fixes = (): Proposal[] => {
    const manner = mannerOf(fn.getSourceFile().text);
    const tests = new Set(
      meant.flatMap(({ tags }) => tags).map((each) => `${read} === ${literalText(each, manner)}`),
    );
    return [
      { title: `Test ${read} for the claimed variants`, edits: [replacing(result, [...tests].join(' || '))] },
    ];
  };
  const names = listed(wrong.map(({ member, label }) => member?.name ?? label));
  const message = `This guard also passes where \`${read}\` is ${names}, which \`${predicate.type?.getText()}\` rules out.`;
  return [{ node: predicate, level: 'warning', message, fixes }];
}

function uncheckedFields({ fn, predicate, name, claimed }: Claim, checker: Checker): Hit[] {
  // Any function that is given the value may be the one that checks it.
  const untested = untestedFields(fn, [name], claimed, checker, () => true);
  const body = fn.body?.getText() ?? '';
  const unnamed = untested?.filter((field) => !body.includes(field));
  if (!unnamed || (unnamed.length === 0 && membersOf(claimed).every(isObject))) return [];
  const fixes = (): Proposal[] => {
    const ast = fn.getSourceFile();
    const writer = new GuardWriter(checker, mannerOf(ast.text), ast.text);
    const own = nameText(functionName(fn));
    const text = own === undefined || predicate.assertsModifier ? undefined : writer.body(claimed, name, own);
    if (text === undefined || !fn.body) return [];
    const edits = [
      replacing(fn.body, hang(text, indentAt(ast.text, fn.getStart()))),
      appending(ast, writer.helpers),
    ];
    return [{ title: 'Check every field', edits }];
  };
  const what = unnamed.length > 0 ? listed(unnamed) : 'which value it is';
  const message = `This guard claims \`${predicate.type?.getText()}\`, and never checks ${what}.`;
  return [{ node: predicate, level: 'warning', message, fixes }];
}
