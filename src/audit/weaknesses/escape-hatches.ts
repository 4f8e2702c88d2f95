// Values that the compiler was told not to check: parsed data, `any`, and casts.
import * as ts from 'typescript/ast';
import { TypeFlags, type Checker } from 'typescript/sync';
import { isParsed } from '../../checks/parsed';
import { domainOfType, mayBeNullish } from '../../subjects/domain';
import { calleeName, carrier, contains, isCast, returnedFrom, spelling, wrapped } from '../../syntax/nodes';
import type { Diagnosis, Scene } from '../diagnosis';
import { descendants } from '../edit';
import { rewrite } from '../past/past';
import { code } from '../report';
import { declaredBy, nameOf, sourcesOf } from './declared';
import { isForAbsence, type Unguarded } from './guard';
import { useOf } from './uses';

export function escapeHatch({ guard, value }: Unguarded, { checker }: Scene): Diagnosis | undefined {
  if (guard.kind === 'bound' || guard.kind === 'length') return undefined;
  const state = guard.kind === 'shape' || guard.kind === 'tag' ? 'is of another type' : 'is absent';
  const invalidState = `${code(spelling(value))} ${state} at ${code(useOf(value).getText())}.`;
  return uncheckedSource(value, invalidState, checker) ?? forcedCast({ guard, value }, invalidState, checker);
}

/** The parsed data or the `any` that a value comes from. */
export function uncheckedSource(
  value: ts.Expression,
  invalidState: string,
  checker: Checker,
): Diagnosis | undefined {
  const sources = [...sourcesOf(wrapped(value), checker)];
  const site = useOf(value);
  const parsed = sources.find(isParsed);
  if (parsed) return externalShape(parsed, sources, site, invalidState);
  if (!(checker.getTypeAtLocation(wrapped(value)).flags & TypeFlags.Any)) return undefined;
  for (const source of sources) {
    const declaration = isCast(source) ? source : declaredBy(source, checker);
    const type = declaration?.type;
    const keyword =
      type && [type, ...descendants(type)].find(({ kind }) => kind === ts.SyntaxKind.AnyKeyword);
    if (!declaration || !keyword) continue;
    const cast = isCast(declaration) ? declaration : undefined;
    return {
      kind: 'any-workaround',
      name: nameOf((cast && declaredBy(cast.expression, checker)) ?? declaration),
      declaration,
      invalidState,
      weakness: `${code(declaration.getText())} turns off every check on the value and on all that is read from it.`,
      stricterDesign: 'Give it its real type, or `unknown` and narrow it once.',
      benefit: 'A read that assumes a shape does not compile.',
      trial: cast
        ? {
            change: 'the cast taken away',
            rewrites: [rewrite(cast, cast.expression.getText())],
            sites: [site],
          }
        : { change: '`unknown` in place of `any`', rewrites: [rewrite(keyword, 'unknown')], sites: [site] },
    };
  }
  return undefined;
}

/** `sources` are the expressions through which the data gets to the site. */
export function externalShape(
  parsed: ts.CallExpression,
  sources: readonly ts.Expression[],
  site: ts.Node,
  invalidState: string,
): Diagnosis {
  const outer = carrier(parsed);
  const around = [...sourcesOf(outer)].filter((node) => contains(node, parsed));
  const claims = [...new Set([...sources, ...around].flatMap(claimsOn))];
  const claimed = claims.findLast((type) => type.getText() !== 'unknown') ?? returnedFrom(outer)?.type;
  const type = claimed?.getText().replace(/^Promise<(.*)>$/, '$1');
  const call = code(`${spelling(parsed.expression)}()`);
  // Where it is the return type that makes the claim, the error shows at the `return`.
  const kept = sources.length === 0 ? returnedFrom(outer)?.type : undefined;
  const isBody = calleeName(parsed) === 'json';
  return {
    kind: 'external-shape',
    name: type === undefined || type === 'any' ? nameOf(parsed.expression) : type,
    declaration: outer,
    invalidState,
    weakness: `The result of ${call} is ${type === undefined ? 'used as `any`' : `taken for ${code(type)}`} without a check.`,
    stricterDesign: `Keep the result of ${call} as \`unknown\`, and turn it into ${type === undefined ? 'a domain type' : code(type)} in one function that checks it.`,
    benefit: 'Bad data is refused where it comes in, and no later use needs a guard.',
    trial: {
      change: 'the parsed value typed as `unknown`',
      rewrites: [
        rewrite(parsed, `(${parsed.getText()} as ${isBody ? 'Promise<unknown>' : 'unknown'})`),
        ...claims
          .filter((claim) => claim !== kept)
          .map((claim) =>
            rewrite(claim, claim.getText().startsWith('Promise<') ? 'Promise<unknown>' : 'unknown'),
          ),
      ],
      sites: [site],
    },
  };
}

/** The types that an expression is said to have: by a cast, by its variable, or by the function that returns it. */
function claimsOn(source: ts.Expression): ts.TypeNode[] {
  const { parent } = source;
  const holders = [
    isCast(source) ? source : undefined,
    ts.isVariableDeclaration(parent) ? parent : undefined,
    returnedFrom(source),
  ];
  return holders.flatMap((holder) => holder?.type ?? []);
}

/** `(shape as Circle).radius` */
function forcedCast(
  { guard, value }: Unguarded,
  invalidState: string,
  checker: Checker,
): Diagnosis | undefined {
  const [, initial] = ts.isIdentifier(value) ? sourcesOf(value) : [];
  const cast = [wrapped(value), initial]
    .flatMap((start) => (start ? [...sourcesOf(start)].slice(0, 2) : []))
    .find((node) => isCast(node) && (node === initial || spelling(node) === spelling(value)));
  if (!cast || !isCast(cast)) return undefined;
  if (isForAbsence(guard) && !mayBeNullish(domainOfType(checker.getTypeAtLocation(cast.expression))))
    return undefined;
  const operand = cast.expression.getText();
  return {
    kind: 'missing-narrowing',
    name: nameOf(declaredBy(cast.expression, checker) ?? cast),
    declaration: cast,
    invalidState,
    weakness: `${code(cast.getText())} claims a type that nothing had checked.`,
    stricterDesign: `Narrow ${code(operand)} with a check, in place of the cast.`,
    benefit: 'The compiler asks what happens to the other cases.',
    trial: { change: 'the cast taken away', rewrites: [rewrite(cast, operand)], sites: [useOf(value)] },
  };
}
