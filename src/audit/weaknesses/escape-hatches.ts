// Values that the compiler was told not to check: parsed data, `any`, and casts.
import * as ts from 'typescript/ast';
import type { Checker } from 'typescript/sync';
import { isCast, spelling, wrapped } from '../../syntax/nodes';
import { declarationOf } from '../../syntax/scopes';
import type { Diagnosis, Scene } from '../diagnosis';
import { descendants } from '../edit';
import { rewrite } from '../past/past';
import { code } from '../report';
import { isParsed } from '../../checks/parsed';
import { declaredBy, nameOf, sourcesOf } from './declared';
import type { Unguarded } from './guard';
import { useOf } from './uses';

export function escapeHatch({ guard, value }: Unguarded, { checker }: Scene): Diagnosis | undefined {
  if (guard.kind === 'bound' || guard.kind === 'length') return undefined;
  const state = guard.kind === 'shape' || guard.kind === 'tag' ? 'is of another type' : 'is absent';
  const invalidState = `${code(spelling(value))} ${state} at ${code(useOf(value).getText())}.`;
  return uncheckedSource(value, invalidState, checker) ?? forcedCast(value, invalidState);
}

/** The parsed data or the `any` that a value comes from. */
export function uncheckedSource(
  value: ts.Expression,
  invalidState: string,
  checker: Checker,
): Diagnosis | undefined {
  const sources = [...sourcesOf(wrapped(value))];
  const site = useOf(value);
  const parsed = sources.find(isParsed);
  if (parsed) return externalShape(parsed, sources, site, invalidState);
  for (const source of sources) {
    const declaration = isCast(source) ? source : declaredBy(source, checker);
    const type = declaration?.type;
    const keyword =
      type && [type, ...descendants(type)].find(({ kind }) => kind === ts.SyntaxKind.AnyKeyword);
    if (!declaration || !keyword) continue;
    const name = nameOf(declaration);
    return {
      kind: 'any-workaround',
      name,
      declaration,
      invalidState,
      weakness: `${code(declaration.getText())} turns off every check on the value and on all that is read from it.`,
      stricterDesign: 'Give it its real type, or `unknown` and narrow it once.',
      benefit: 'A read that assumes a shape does not compile.',
      trial: { change: '`unknown` in place of `any`', rewrites: [rewrite(keyword, 'unknown')], site },
    };
  }
  return undefined;
}

export function externalShape(
  parsed: ts.CallExpression,
  sources: readonly ts.Expression[],
  site: ts.Node,
  invalidState: string,
): Diagnosis {
  const claims = sources.flatMap((source) => {
    const local = ts.isIdentifier(source) ? declarationOf(source) : source;
    return (local && (isCast(local) || ts.isVariableDeclaration(local)) && local.type) || [];
  });
  const claimed = claims[0]?.getText();
  const call = code(`${spelling(parsed.expression)}()`);
  const declaration = claims[0]?.parent ?? parsed;
  return {
    kind: 'external-shape',
    name: nameOf(claims[0] ?? parsed.expression),
    declaration,
    invalidState,
    weakness: `The result of ${call} is ${claimed === undefined ? 'used as `any`' : `taken for ${code(claimed)}`} without a check.`,
    stricterDesign: `Keep the result of ${call} as \`unknown\`, and turn it into ${claimed === undefined ? 'a domain type' : code(claimed)} in one function that checks it.`,
    benefit: 'Bad data is refused where it comes in, and no later use needs a guard.',
    trial: {
      change: 'the parsed value typed as `unknown`',
      rewrites: [
        rewrite(parsed, `(${parsed.getText()} as unknown)`),
        ...claims.map((type) => rewrite(type, 'unknown')),
      ],
      site,
    },
  };
}

/** `(shape as Circle).radius` */
function forcedCast(value: ts.Expression, invalidState: string): Diagnosis | undefined {
  const [, initial] = ts.isIdentifier(value) ? sourcesOf(value) : [];
  const cast = [wrapped(value), initial]
    .flatMap((start) => (start ? [...sourcesOf(start)].slice(0, 2) : []))
    .find((node) => isCast(node) && (node === initial || spelling(node) === spelling(value)));
  if (!cast || !isCast(cast)) return undefined;
  const operand = cast.expression.getText();
  return {
    kind: 'missing-narrowing',
    name: nameOf(cast),
    declaration: cast,
    invalidState,
    weakness: `${code(cast.getText())} claims a type that nothing had checked.`,
    stricterDesign: `Narrow ${code(operand)} with a check, in place of the cast.`,
    benefit: 'The compiler asks what happens to the other cases.',
    trial: { change: 'the cast taken away', rewrites: [rewrite(cast, operand)], site: useOf(value) },
  };
}
