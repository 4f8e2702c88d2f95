// Before:  send({ to, body });
// After:   send({ to, body, signal });
import * as ts from 'typescript/ast';
import type { Checker } from 'typescript/sync';
import { isDecorationName } from '../../model/vocabulary';
import { syntaxOf, type ValueLiteral } from '../../syntax/file-syntax';
import {
  calleeName,
  constantOf,
  enclosingFunction,
  nameText,
  returnedFrom,
  wrapped,
} from '../../syntax/nodes';
import type { Diagnosis, Scene, Suspicion } from '../diagnosis';
import { gistOf, type Edit } from '../edit';
import { rewrite } from '../past/past';
import { code } from '../report';
import { fieldAt, fieldOf, isField, nameOf, type Declared } from './declared';

type Call = ts.CallExpression | ts.NewExpression;

/** Making a field required is a cure only where nearly every place has a value for it. */
const LEAST_SHARE = 0.75;

/** A fix supplies an optional field or argument that one place had left out. */
export function forgottenFields(edit: Edit): Suspicion[] {
  return edit.touched.flatMap((node) => {
    if (isLiteral(node)) return addedFields(edit, node);
    return isCall(node) ? addedArgument(edit, node) : [];
  });
}

function addedFields(edit: Edit, literal: ValueLiteral): Suspicion[] {
  const [holder, names] = [holderOf(literal), namesIn(literal)];
  const isOld = (node: ts.Node): node is ValueLiteral =>
    isLiteral(node) && holderOf(node) === holder && namesIn(node).every((name) => names.includes(name));
  const old = holder === undefined ? undefined : edit.counterpart(literal, isOld);
  if (!old || holder === undefined || hasSpread(old)) return [];
  return [...literal.properties].flatMap((added): Suspicion[] => {
    const word = keyOf(added);
    if (word === undefined || namesIn(old).includes(word) || !isHandedOn(added) || isDecorationName(word))
      return [];
    const isAlike = (node: ts.Node): boolean => isLiteral(node) && holderOf(node) === holder;
    if (!edit.hunkOf(added) || edit.hasMore(literal, isAlike)) return [];
    const diagnose = ({ checker, head }: Scene): Diagnosis | undefined => {
      const declaration = fieldAt(old, word, checker);
      const places = head
        .sourcesWith(holder)
        .flatMap((ast) => syntaxOf(ast).literals)
        .filter(
          (each) =>
            holderOf(each) === holder &&
            !hasSpread(each) &&
            namesIn(each).some((name) => namesIn(old).includes(name)),
        );
      return required(
        declaration,
        ts.isJsxAttributes(old) ? old.parent : wrapped(old).parent,
        places.map((each) => namesIn(each).includes(word)),
      );
    };
    return [{ added, symptom: 'omission', word, isPlausible: (head) => head.mayBeOptional(word), diagnose }];
  });
}

function addedArgument(edit: Edit, call: Call): Suspicion[] {
  const [name, given] = [calleeName(call), [...(call.arguments ?? [])]];
  const added = given.at(-1);
  if (name === undefined || !added || constantOf(added) || !edit.hunkOf(added)) return [];
  const isAlike = (node: ts.Node): node is Call => isCall(node) && calleeName(node) === name;
  const old = edit.counterpart(call, isAlike);
  const isExtended = old?.arguments?.every((argument, at) => gistOf(argument) === gistOf(given[at]));
  if (!old || !isExtended || (old.arguments?.length ?? 0) >= given.length || edit.hasMore(call, isAlike))
    return [];
  const diagnose = ({ checker, head }: Scene): Diagnosis | undefined => {
    const places = head.sourcesWith(name).flatMap((ast) => syntaxOf(ast).calls.get(name) ?? []);
    const gives = places.map((each) => (each.arguments?.length ?? 0) >= given.length);
    return required(parameterOf(old, given.length - 1, checker), old, gives);
  };
  return [
    {
      added,
      symptom: 'omission',
      word: nameText(added) ?? name,
      isPlausible: (head) => head.mayHaveOptions(name),
      diagnose,
    },
  ];
}

export function parameterOf(call: Call, at: number, checker: Checker): Declared | undefined {
  return fieldOf(checker.getResolvedSignature(call).getParameters()[at]);
}

function required(
  declaration: Declared | undefined,
  site: ts.Node,
  gives: readonly boolean[],
): Diagnosis | undefined {
  const givers = gives.filter(Boolean).length;
  if (!declaration?.type || givers < LEAST_SHARE * gives.length || givers === 0) return undefined;
  const head = declaration.getText().slice(0, declaration.type.getStart() - declaration.getStart());
  if (!/\?\s*:\s*$/.test(head)) return undefined;
  const [name, own, type] = [nameOf(declaration), declaration.name.getText(), declaration.type.getText()];
  const what = isField(declaration) ? 'field' : 'argument';
  // A required parameter cannot follow an optional one.
  const earlier = isField(declaration)
    ? []
    : (enclosingFunction(declaration)?.parameters ?? []).filter(({ end }) => end <= declaration.pos);
  return {
    kind: 'loose-optional',
    name,
    declaration,
    invalidState: `${code(own)} is left out where it is needed.`,
    weakness: `${code(name)} is optional, so leaving it out compiles, though most places give it (${givers} of ${gives.length} at HEAD).`,
    stricterDesign: `Require it, as ${code(`${own}: ${type} | undefined`)} if some places have none.`,
    benefit: `A place that forgets the ${what} does not compile.`,
    trial: {
      change: `${code(name)} required`,
      rewrites: [declaration, ...earlier].map((each) =>
        rewrite(each, each.getText().replace(/^([\w\s$'"]+)\?\s*:/, '$1: undefined |')),
      ),
      sites: [site],
    },
  };
}

/** The name by which other places that build the same thing are found: its callee, tag or declared type. */
function holderOf(literal: ValueLiteral): string | undefined {
  if (ts.isJsxAttributes(literal))
    return ts.isJsxOpeningLikeElement(literal.parent) ? literal.parent.tagName.getText() : undefined;
  const { parent } = wrapped(literal);
  if (isCall(parent)) return calleeName(parent);
  const type = ts.isVariableDeclaration(parent) ? parent.type : returnedFrom(wrapped(literal))?.type;
  return type && /^(?:Promise<)?([A-Z][\w$]*)/.exec(type.getText())?.[1];
}

/** A constant is a choice that the fix made. A value that was at hand had been forgotten. */
function isHandedOn(property: ts.Node): boolean {
  if (ts.isShorthandPropertyAssignment(property)) return true;
  if (ts.isPropertyAssignment(property)) return !constantOf(property.initializer);
  const value = ts.isJsxAttribute(property) && property.initializer;
  return !!value && ts.isJsxExpression(value) && !!value.expression && !constantOf(value.expression);
}

function isLiteral(node: ts.Node): node is ValueLiteral {
  return ts.isObjectLiteralExpression(node) || ts.isJsxAttributes(node);
}

function isCall(node: ts.Node): node is Call {
  return ts.isCallExpression(node) || ts.isNewExpression(node);
}

function keyOf(property: ValueLiteral['properties'][number]): string | undefined {
  return ts.isSpreadAssignment(property) || ts.isJsxSpreadAttribute(property)
    ? undefined
    : nameText(property.name);
}

function namesIn(literal: ValueLiteral): string[] {
  return [...literal.properties].flatMap((property) => keyOf(property) ?? []);
}

function hasSpread(literal: ValueLiteral): boolean {
  return namesIn(literal).length < literal.properties.length;
}
