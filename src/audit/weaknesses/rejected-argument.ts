// Before:  function pay(card?: Card) { charge(card); }
// After:   function pay(card?: Card) { if (!card) throw new Error('No card.'); charge(card); }
import * as ts from 'typescript/ast';
import type { Checker } from 'typescript/sync';
import { declarationsOf } from '../../evidence/index/symbols';
import { isNot } from '../../migrate/text/expressions';
import { domainOfType, mayBeNullish } from '../../subjects/domain';
import { isFunction, isOperator, nameText, unwrap, wrapped, type FunctionNode } from '../../syntax/nodes';
import type { Diagnosis, Scene, Suspicion } from '../diagnosis';
import { descendants, gistOf, type Edit } from '../edit';
import { rewrite } from '../past/past';
import { code } from '../report';
import { nameOf } from './declared';
import { guardsAt, isForAbsence, type Guard, type Unguarded } from './guard';

interface Rejection {
  readonly statement: ts.IfStatement;
  readonly guard: Guard;
  readonly at: number;
}

/** A fix makes a function throw on an argument that its signature accepts. */
export function addedRejections(edit: Edit): Suspicion[] {
  return edit.touched.filter(isFunction).flatMap((fn) => {
    const old = edit.oldScopeOf(fn);
    if (!old || !isFunction(old) || old.kind !== fn.kind) return [];
    return rejectionsIn(fn).flatMap(({ statement, guard, at }): Suspicion[] => {
      const parameter = old.parameters[at];
      const word = nameText(parameter?.name);
      const isNew = edit.hunkOf(statement.expression) && !rejectionsIn(old).some((known) => known.at === at);
      if (!parameter || word === undefined || !isNew || gistOf(parameter) !== gistOf(fn.parameters[at]))
        return [];
      const diagnose = ({ checker }: Scene): Diagnosis | undefined =>
        tooAccepting(parameter, statement, guard, checker);
      return [{ added: statement, symptom: 'value', word, lines: 2, diagnose }];
    });
  });
}

/** A fix keeps a value from a function that throws on it. */
export function rejectedByCallee({ guard, value }: Unguarded, { checker }: Scene): Diagnosis | undefined {
  const call = wrapped(value).parent;
  if (!ts.isCallExpression(call)) return undefined;
  const at = call.arguments.indexOf(wrapped(value));
  const callee = declarationsOf(call.expression, checker).find(isFunction);
  const rejection =
    callee &&
    rejectionsIn(callee).find((each) => each.at === at && isForAbsence(each.guard) === isForAbsence(guard));
  const parameter = callee?.parameters[at];
  const diagnosis =
    rejection && parameter && tooAccepting(parameter, rejection.statement, rejection.guard, checker);
  if (!diagnosis || diagnosis.isPartial || !parameter.type) return diagnosis;
  const strict = `${parameter.name.getText()}: NonNullable<${parameter.type.getText()}>`;
  return {
    ...diagnosis,
    trial: {
      change: `${code(diagnosis.name)} required`,
      rewrites: [rewrite(parameter, strict)],
      options: { strictNullChecks: true },
      sites: [call],
    },
  };
}

/** The tests on one parameter alone that a function throws on. */
function rejectionsIn({ body, parameters }: FunctionNode): Rejection[] {
  const names = parameters.map(({ name }) => nameText(name));
  const statements = body && ts.isBlock(body) ? [...body.statements] : [];
  return statements.filter(ts.isIfStatement).flatMap((statement) => {
    const { thenStatement: then } = statement;
    const last = ts.isBlock(then) ? then.statements.at(-1) : then;
    if (!last || !ts.isThrowStatement(last)) return [];
    return alternativesOf(statement.expression).flatMap((test): Rejection[] => {
      const [guard] = [test, ...descendants(test)].flatMap(guardsAt);
      const at = guard ? names.indexOf(guard.value.getText()) : -1;
      const isAboutAbsence =
        guard?.kind === 'truth' ? isNot(test) : !isOperator(test, ts.SyntaxKind.AmpersandAmpersandToken);
      return guard && at >= 0 && isAboutAbsence ? [{ statement, guard, at }] : [];
    });
  });
}

function alternativesOf(test: ts.Expression): ts.Expression[] {
  const inner = unwrap(test);
  const isOr = ts.isBinaryExpression(inner) && isOperator(inner, ts.SyntaxKind.BarBarToken);
  return isOr ? [inner.left, inner.right].flatMap(alternativesOf) : [inner];
}

function tooAccepting(
  parameter: ts.ParameterDeclaration,
  statement: ts.IfStatement,
  guard: Guard,
  checker: Checker,
): Diagnosis | undefined {
  if (!parameter.type) return undefined;
  const domain = domainOfType(checker.getTypeAtLocation(parameter));
  const isOptional = isForAbsence(guard) && (mayBeNullish(domain) || !!parameter.questionToken);
  const isRange =
    guard.kind === 'length' ||
    (['string', 'number', 'literals'].includes(domain.kind) && guard.kind !== 'presence');
  if (domain.kind === 'unknown' || !(isOptional || isRange)) return undefined;
  const name = nameOf(parameter);
  return {
    kind: 'rejecting-signature',
    name,
    declaration: parameter,
    isGuard: true,
    isPartial: !isOptional,
    invalidState: `A caller passes a value for which ${code(statement.expression.getText())} holds.`,
    weakness: `${code(parameter.getText())} accepts such a value, and the body throws on it.`,
    stricterDesign: isOptional
      ? `Make ${code(name)} required, so that callers settle the absent case.`
      : `Give ${code(name)} a type that holds only the accepted values: a narrower union, or a branded type that one checking function makes.`,
    benefit: 'The signature says what the function accepts, and a wrong call does not compile.',
  };
}
